import { isUtf8 } from "node:buffer";
import { fixAt, mistake } from "../../schemas/problem.ts";
import type { Culture } from "../../schemas/value.ts";
import type { Decoded } from "./encodings.ts";
import { cellText, type Fault, type Line } from "./model/sheet.ts";

const NOT_ROWS: readonly [start: RegExp, what: string][] = [
  [/^%PDF/, "a PDF"],
  [
    /^\s*<(?:!doctype html|html|head|meta|table)\b/i,
    "a web page, perhaps the sign-in page that a download led to",
  ],
  [/^\s*<\?xml/, "XML"],
  [/^\{\\rtf/, "in Rich Text Format"],
  [/^\{[^[]*"doc_id"/, "a shortcut to a Google file, not the file itself"],
];

const isBinary = (head: string): boolean => (head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 4 + head.length / 25;

/** Rows pasted from a chat or a wiki come between two lines of backticks. Line numbers stay as they were. */
const withoutFence = (text: string): string =>
  text.startsWith("```") ? text.replace(/^```\w*/, "").replace(/\n```\s*$/, "") : text;

const DAMAGED_TEXT: Fault = {
  cause: "The row has bytes that are no letters in the file's encoding.",
  fix: "Type its accents and symbols again, and save the file as UTF-8.",
};

export function markDamagedLines(lines: readonly Line[]): void {
  for (const line of lines) {
    if (line.cells.some((cell) => cellText(cell).includes("\ufffd"))) line.fault ??= DAMAGED_TEXT;
  }
}

/** The file's text, with `\n` for every kind of line end. */
export async function decodeText(bytes: Uint8Array, culture: Culture, encoding?: string): Promise<Decoded> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // UTF-16 can be valid UTF-8, but has zero bytes.
  const decoded =
    encoding === undefined && isUtf8(buffer) && !buffer.includes(0)
      ? { text: buffer.toString(), isDamaged: false, warnings: [] }
      : (await import("./encodings.ts")).decode(buffer, culture, encoding);
  const head = (decoded?.text.slice(0, 1024) ?? buffer.toString("utf8", 0, 1024)).replace(/\0+$/, "");
  const what = NOT_ROWS.find(([pattern]) => pattern.test(head))?.[1] ?? (isBinary(head) && "not text");
  if (what) throw mistake(`The file is ${what}.`, "Save or download the rows as CSV, TSV, XLSX or JSON.");
  if (!decoded) {
    throw mistake(
      "The file is not in UTF-8, or not all of it, and its letters can be read in more than one way.",
      'Save it as "CSV UTF-8", or set source.encoding to its encoding, such as windows-1252 for Western Europe and the Americas.',
      fixAt(
        "source.encoding",
        (label) =>
          `Save it as "CSV UTF-8", or set ${label}, such as to windows-1252 for Western Europe and the Americas.`,
      ),
    );
  }
  const text = decoded.text
    .replace(/\r\r\n|\r\n?/g, "\n")
    // Joined exports have a byte order mark at each seam.
    .replace(/^\ufeff+/gm, "")
    // Old programs pad values with zeros, and end a file with Ctrl-Z.
    .replaceAll("\0", "")
    .replaceAll("\x1a", "");
  return { ...decoded, text: withoutFence(text) };
}
