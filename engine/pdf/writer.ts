import { createHash } from "node:crypto";

const latin1 = (text: string): Buffer => Buffer.from(text, "latin1");

export const reference = (number: number): string => `${number} 0 R`;

const FREE = "0000000000 65535 f \n";

export interface PdfObject {
  body: string;
  stream?: Uint8Array | undefined;
}

/** The start of a file: its first objects, and their rows of the cross-reference table. */
export interface Prefix {
  bytes: Uint8Array;
  rows: Uint8Array;
  count: number;
}

const HEADER: Prefix = { bytes: latin1("%PDF-1.7\n%\xE2\xE3\xCF\xD3\n"), rows: latin1(FREE), count: 1 };

/** Writes a PDF's objects as they come, and keeps of each only its bytes. */
export class PdfWriter {
  size = 0;
  readonly #chunks: Uint8Array[] = [];
  readonly #prefix: Prefix;
  /** By object number, from the first after the prefix. */
  readonly #offsets: (number | undefined)[] = [];
  readonly #byHash = new Map<string, number>();

  constructor(prefix = HEADER) {
    this.#prefix = prefix;
    this.#append(prefix.bytes);
  }

  /** A number for an object that is referred to before it is written. */
  reserve(): number {
    return this.#prefix.count + this.#offsets.push(undefined) - 1;
  }

  write(number: number, body: string, stream?: Uint8Array): number {
    this.#offsets[number - this.#prefix.count] = this.size;
    // The copy lets go of the file that the stream is a view of.
    const content = stream ? [latin1("\nstream\n"), stream, latin1("\nendstream")] : [];
    this.#append(Buffer.concat([latin1(`${number} 0 obj\n${body}`), ...content, latin1("\nendobj\n")]));
    return number;
  }

  /** The number of the one object with this content. */
  share(body: string, stream?: Uint8Array): number {
    const hash = createHash("sha256")
      .update(body, "latin1")
      .update(stream ?? "")
      .digest("base64");
    const number = this.#byHash.get(hash) ?? this.write(this.reserve(), body, stream);
    this.#byHash.set(hash, number);
    return number;
  }

  /** What is written so far, for other writers to go on from. */
  toPrefix(): Prefix {
    return { bytes: Buffer.concat(this.#chunks), rows: Buffer.concat(this.#rows()), count: this.#count };
  }

  finish(trailer: string): Uint8Array {
    const end = `trailer\n<</Size ${this.#count}${trailer}>>\nstartxref\n${this.size}\n%%EOF\n`;
    const table = [latin1(`xref\n0 ${this.#count}\n`), ...this.#rows(), latin1(end)];
    for (const part of table) this.#append(part);
    return Buffer.concat(this.#chunks.splice(0));
  }

  get #count(): number {
    return this.#prefix.count + this.#offsets.length;
  }

  #rows(): Uint8Array[] {
    const rows = this.#offsets.map((offset) =>
      offset === undefined ? FREE : `${String(offset).padStart(10, "0")} 00000 n \n`,
    );
    return [this.#prefix.rows, latin1(rows.join(""))];
  }

  #append(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    this.size += bytes.length;
  }
}
