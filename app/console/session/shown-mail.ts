import type { Mail, Mailbox } from "../../core/ports/mailer.ts";

export const writtenOut = (mailboxes: readonly Mailbox[]): string[] =>
  mailboxes.map(({ name, address }) => (name ? `${name} <${address}>` : address));

/** Its HTML with the pictures inside, where a browser can show them. */
export const withPictures = ({ html, attachments }: Pick<Mail, "html" | "attachments">): string =>
  attachments.reduce((text, { contentId, fileName, bytes }) => {
    const type = fileName.split(".").at(-1)?.replace("jpg", "jpeg");
    return text.replaceAll(
      `"cid:${contentId}"`,
      `"data:image/${type};base64,${Buffer.from(bytes).toString("base64")}"`,
    );
  }, html);
