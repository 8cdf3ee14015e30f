import { z } from "zod";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { recipientsOf } from "../../core/ports/mailer.ts";
import { emailsOf } from "../../deliveries/email/compile.ts";
import { frozenValues } from "../../entries/inputs.ts";
import { mainFile } from "../../entries/values.ts";
import { Versions } from "../../workflows/versions.ts";
import { Download, operation, type Session } from "../session/operation.ts";
import { withPictures, writtenOut } from "../session/shown-mail.ts";
import { entryFor, entryId } from "./access.ts";
import { type Detail, filesShown } from "./views.ts";

/** `position` is among the entry's emails. */
const ofMail = z.object({ id: entryId, position: z.int().min(0) });

export interface SentMail {
  subject: string;
  /** By their headings, such as `Cc`. */
  people: Record<string, string[]>;
  html: string;
  /** Set if it had pictures from links or uploads, for which there is a grey box. */
  lacksPictures: boolean;
  documents: Detail["files"];
  /** The names of the files that every record gets. `mailFile` gives them. */
  files: string[];
}

/** A PNG. */
const GREY_BOX = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAHgAAABaAQMAAABJzgCsAAAAA1BMVEXd3d3u346CAAAAFElEQVR42mNgGAWjYBSMglEwGAEABaAAAdrNUzwAAAAASUVORK5CYII=",
  "base64",
);

const gone = (): ProblemError =>
  new ProblemError({ place: "", cause: "This email is no longer kept.", fix: "Reload the page." });

/** The email as the version that sent it has it. */
async function emailAt({ ports: { store, blobs } }: Session, entry: Entry, position: number) {
  const planned = entry.emails[position];
  if (!planned) throw gone();
  const ports = { store, blobs, versions: new Versions(store, blobs) };
  const workflow = await ports.versions.get(planned.versionId ?? entry.versionId);
  const email = emailsOf(workflow).find(({ id }) => id === planned.id);
  if (!email) throw gone();
  return { planned, ports, workflow, email };
}

/** No mail is stored. It is put together again from what it was made of, all of which is frozen. */
export const entryMail = operation(ofMail, async (session, { id, position }): Promise<SentMail> => {
  const entry = await entryFor(session, id);
  const { planned, ports, workflow, email } = await emailAt(session, entry, position);
  const values = await frozenValues({ ports, entry }, workflow);
  let lacksPictures = false;
  // Fetching a picture again might give another one.
  async function greyBox(): Promise<Uint8Array> {
    lacksPictures = true;
    return GREY_BOX;
  }
  const mail = await email.compose(values, greyBox, planned);
  // The stored recipients have the last word, since a retry may have looked up other addresses.
  const had = planned.recipients;
  const isSame = !had || had.join() === recipientsOf(mail).join();
  const recipients = isSame
    ? { To: writtenOut(mail.to), Cc: writtenOut(mail.cc), Bcc: writtenOut(mail.bcc) }
    : { To: had, Cc: [], Bcc: [] };
  const secrets = (await ports.versions.get(entry.versionId)).secrets ?? workflow.secrets;
  const hide = (text: string): string => secrets?.renderConcealed(() => text, values) ?? text;
  // An address may be made from a masked field, so this one goes to nobody.
  const shown = secrets ? await email.compose(secrets.withMask(values), greyBox, { to: "-" }) : mail;
  const isAttached = ({ document, format }: Detail["files"][number]): boolean => {
    const { id = "", files = [] } = entry.documents[document] ?? {};
    return email.attach.includes(id) && mainFile(files)?.format === format;
  };
  return {
    subject: hide(shown.subject),
    people: {
      From: mail.from?.address ? writtenOut([mail.from]) : [],
      ...recipients,
      "Reply to": writtenOut(mail.replyTo),
    },
    html: withPictures({ ...shown, html: hide(shown.html) }),
    lacksPictures,
    documents: filesShown(entry).filter(isAttached),
    files: email.attach.flatMap((one) => (typeof one === "string" ? [] : one.fileName)),
  };
});

export const mailFile = operation(
  ofMail.extend({ file: z.int().min(0) }),
  async (session, { id, position, file }) => {
    const { email } = await emailAt(session, await entryFor(session, id), position);
    const attachment = email.attach.filter((one) => typeof one !== "string")[file];
    if (!attachment) throw gone();
    return new Download(attachment.fileName, "application/octet-stream", attachment.bytes);
  },
);
