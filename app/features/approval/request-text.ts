import { escapeAttribute, escapeText } from "../../../engine/splice/escape.ts";
import { oneLine } from "../../../engine/text/plain.ts";
import type { Entry } from "../../../schemas/stored.ts";
import type { Mail } from "../../core/ports/mailer.ts";
import type { Ports } from "../../entries/ports.ts";

export interface Copy {
  name: string;
  link: string;
  /** Why the approver may not edit it, if so. */
  refusal?: string | undefined;
}

type Request = Ports["approvals"] & {
  recipients: readonly string[];
  copies: readonly Copy[];
  isAttached: boolean;
  /** Whether a draft has a password. A mail is what that guards against, so none goes open. */
  isLocked: boolean;
};

interface Paragraph {
  words: string;
  link?: string;
  command?: string;
}

const LOOPBACK = /^https?:\/\/(?:127\.0\.0\.1|localhost)(?:[:/]|$)/;
const ON_ONE_COMPUTER =
  "The link opens only on the computer that runs Paperline. If that is not yours, tell your decision to whoever uses it.";

/** The words of the approver's mail. No link in it decides anything, since mail scanners open links. */
export function requestText(
  { id, workflowName, documents, previousId }: Entry,
  { consoleUrl, flags, recipients, copies, isAttached, isLocked }: Request,
): Pick<Mail, "subject" | "html" | "text"> {
  const names = [...new Set(documents.map(({ name }) => name))].join(", ");
  const drafts = documents.length > 1 ? "The drafts are" : "The draft is";
  const paragraphs: Paragraph[] = [
    { words: `Please review ${names}. ${drafts} ${isAttached ? "attached" : "too large to attach"}.` },
    ...(isLocked
      ? [{ words: "A PDF with a password needs it here too. In the console it opens without." }]
      : []),
    ...(previousId ? [{ words: "The record was edited. This replaces any earlier request for it." }] : []),
    {
      words: `Nothing goes out until you approve it. It is then filed${recipients.length > 0 ? `, and goes to ${recipients.join(", ")}` : ""}.`,
    },
    ...copies.map(({ name, link, refusal }) =>
      refusal
        ? { words: `You could not be given edit access to ${name}. ${refusal}` }
        : { words: `You may edit ${name} first. What goes out has your changes:`, link },
    ),
    ...(consoleUrl
      ? [
          {
            words: "Approve or reject it in the console:",
            link: `${consoleUrl.replace(/\/+$/, "")}/approvals`,
          },
          ...(LOOPBACK.test(consoleUrl) ? [{ words: ON_ONE_COMPUTER }] : []),
        ]
      : [
          { words: "To approve it:", command: `paperline approve ${id} ${flags}` },
          { words: "To reject it:", command: `paperline reject ${id} ${flags} --reason "Say why"` },
        ]),
  ];
  return {
    subject: oneLine(`To approve: ${names} (${workflowName})`),
    html: paragraphs.map(asHtml).join("\n"),
    text: paragraphs
      .map(({ words, link, command }) => [words, link ?? command].join("\n").trim())
      .join("\n\n"),
  };
}

function asHtml({ words, link, command }: Paragraph): string {
  const anchor = link ? `<br><a href="${escapeAttribute(link)}">${escapeText(link)}</a>` : "";
  return `<p>${escapeText(words)}${anchor}${command ? `<br><code>${escapeText(command)}</code>` : ""}</p>`;
}
