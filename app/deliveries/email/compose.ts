import { emailBuiltins } from "../../../engine/language/builtins.ts";
import type { LoadFile } from "../../../engine/language/embeds.ts";
import type { Values } from "../../../engine/language/fill.ts";
import { nearest } from "../../../engine/language/names.ts";
import type { Mailbox } from "../../../engine/text/addresses.ts";
import { compileHtml } from "../../../engine/text/html.ts";
import { withOwnPictures } from "../../../engine/text/html-pictures.ts";
import { oneLine } from "../../../engine/text/plain.ts";
import { type Location, ProblemError } from "../../../schemas/problem.ts";
import type { PlannedEmail } from "../../../schemas/stored-entry.ts";
import type { Binder } from "../../binding/binder.ts";
import { bindMailboxes, FIX_ADDRESS, MAX_RECIPIENTS } from "../../binding/recipients.ts";
import { type Uses, usesIn } from "../../binding/uses.ts";
import type { Attachment, Mail } from "../../core/ports/mailer.ts";
import { recipientsOf } from "../../core/ports/mailer.ts";
import type { CompileContext } from "../../entries/delivery.ts";
import type { EmailSettings } from "./settings.ts";

export interface CompiledEmail {
  id: string;
  /** Names it in messages. */
  place: Location;
  resend: boolean;
  when(values: Values): boolean;
  /** Document ids and fixed files, in order. */
  attach: readonly (string | Attachment)[];
  /** The ids of the documents that it attaches or links. */
  needs: readonly string[];
  links: boolean;
  subject(values: Values): string;
  /** What its subject and body show. */
  uses: Uses;
  /** In lower case. Throws where one is no address. */
  addresses(values: Values): string[];
  sender(values: Values): Mailbox;
  /** Its attachments are only the pictures in its body. */
  compose(
    values: Values,
    loadFile: LoadFile,
    planned?: Pick<PlannedEmail, "only" | "to">,
  ): Promise<Omit<Mail, "id" | "date">>;
}

export function compileEmail(
  id: string,
  settings: EmailSettings,
  index: number,
  context: CompileContext,
): CompiledEmail {
  const binder = context.binderAt(["emails", index], emailBuiltins(context.documentIds));
  const usesBefore = binder.report.uses.length;
  const [to, cc, bcc, replyTo] = (["to", "cc", "bcc", "replyTo"] as const).map((key) =>
    bindMailboxes(binder, key, settings[key]),
  );
  const from = bindMailboxes(binder, "from", settings.from ? [settings.from] : []);
  const fromName = binder.text("fromName", settings.fromName ?? "", oneLine);
  const usesOfAddresses = binder.report.uses.length;
  const subject = binder.text("subject", settings.subject, oneLine);
  const own = new Map<string, Attachment>();
  const source = withOwnPictures(settings.body, (path) => {
    const picture = own.get(path) ?? { ...context.fileAt(path), contentId: `file${own.size + 1}@paperline` };
    // A version from format 1 does not hold it.
    if (picture.bytes.length === 0) return undefined;
    own.set(path, picture);
    return `cid:${picture.contentId}`;
  });
  const body = binder.template("body", () => compileHtml(source));
  const usesOfBody = binder.report.uses.length;
  const linked = binder.report.uses
    .slice(usesBefore)
    .filter(({ isBuiltin, name }) => isBuiltin && name.startsWith("_link"))
    .flatMap(({ name }) => (name === "_link" ? context.documentIds : name.slice("_link.".length)));
  const attach = attachmentsOf(settings, binder, context);

  function mailboxesOf(values: Values): Recipients {
    const all = { to: to?.(values) ?? [], cc: cc?.(values) ?? [], bcc: bcc?.(values) ?? [] };
    checkCount(all.to.length, Object.values(all).flat().length, binder.shortPlace("to"));
    return all;
  }

  function sender(values: Values): Mailbox {
    const [mailbox] = from(values);
    return { address: mailbox?.address ?? "", name: fromName.renderNow(values).trim() || mailbox?.name };
  }
  return {
    id,
    place: binder.shortPlace(),
    resend: settings.resend,
    // A condition is tested before there are links.
    when: context.binderAt(["emails", index]).when(settings.when),
    uses: usesIn(binder.report.uses.slice(usesOfAddresses, usesOfBody), context.version),
    addresses: (values) => [...new Set(recipientsOf(mailboxesOf(values)).map((one) => one.toLowerCase()))],
    subject: (values) => oneLine(subject.renderNow(values)).trim(),
    sender,
    attach,
    needs: [...attach.filter((one) => typeof one === "string"), ...linked],
    links: linked.length > 0,
    async compose(values, loadFile, { only, to: address } = {}) {
      const recipients = address
        ? { to: [{ address }], cc: [], bcc: [] }
        : narrowed(mailboxesOf(values), only);
      const sentBy = sender(values);
      const { html, pictures } = await body.render(values, loadFile);
      return {
        ...recipients,
        from: sentBy,
        replyTo: replyTo?.(values) ?? [],
        subject: oneLine(subject.renderNow(values)).trim(),
        html,
        text: await plainText(html),
        attachments: [
          ...[...own.values()].filter(({ contentId }) => html.includes(`cid:${contentId}`)),
          ...pictures.map(({ bytes, format, contentId }, index) => ({
            fileName: `picture${index + 1}.${format}`,
            bytes,
            contentId,
          })),
        ],
      };
    },
  };
}

type Recipients = Pick<Mail, "to" | "cc" | "bcc">;

function narrowed(all: Recipients, only: readonly string[] | undefined): Recipients {
  if (!only) return all;
  const [to = [], cc = [], bcc = []] = [all.to, all.cc, all.bcc].map((mailboxes) =>
    mailboxes.filter(({ address }) => only.includes(address.toLowerCase())),
  );
  return to.length > 0 ? { to, cc, bcc } : { to: cc, cc: [], bcc };
}

function attachmentsOf(
  { attach }: EmailSettings,
  binder: Binder,
  { documentIds, fileAt }: CompileContext,
): CompiledEmail["attach"] {
  return (attach ?? documentIds).map((entry, index) => {
    if (typeof entry !== "string") return fileAt(entry.file);
    if (!documentIds.includes(entry)) {
      binder.report.refuse(binder.place("attach", index), {
        cause: `No document has the id "${entry}". The nearest is "${nearest(entry, documentIds)}".`,
        fix: `Correct it, or write { file: ${entry} } for a fixed file.`,
        inConsole: {
          cause: `The workflow has no document "${entry}" to attach.`,
          fix: "Untick it, or upload it as a file.",
        },
      });
    }
    return entry;
  });
}

function checkCount(addressed: number, all: number, place: Location): void {
  const fix = FIX_ADDRESS;
  if (addressed === 0)
    throw new ProblemError({ ...place, cause: "There is no address to send the mail to.", fix });
  if (all > MAX_RECIPIENTS) {
    throw new ProblemError({
      ...place,
      cause: `The mail has more than the limit of ${MAX_RECIPIENTS} recipients.`,
      fix,
    });
  }
}

let toText: ((html: string) => string) | undefined;

async function plainText(html: string): Promise<string> {
  toText ??= (await import("html-to-text")).compile({
    wordwrap: false,
    selectors: [
      { selector: "img", format: "skip" },
      { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
      {
        selector: "table",
        format: "dataTable",
        options: { uppercaseHeaderCells: false, maxColumnWidth: 1000 },
      },
      // Headings would be put in capitals, and values with them.
      ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => ({
        selector,
        options: { uppercase: false },
      })),
    ],
  });
  return toText(html);
}
