import { mistake, type ProblemError } from "../../schemas/problem.ts";
import { contentOf, type ZipEntry } from "../zip/entry.ts";
import { damaged, readZip } from "../zip/read.ts";
import { OFFICE_FORMATS, type OfficeFormat } from "./format.ts";
import { type Relationship, readRelationships, relationshipsPart } from "./relationships.ts";
import { notAZip } from "./sniff.ts";
import { childrenNamed, parseXml, type XmlElement } from "./xml.ts";

export const CONTENT_TYPES_PART = "[Content_Types].xml";

const OFFICE_DOCUMENT = "application/vnd.openxmlformats-officedocument";
const mainTypes = (...names: string[]): string[] => names.map((name) => `${name}.main+xml`);

/** The content types of each format's main part: the ordinary one, a template's, and those two with macros. */
export const MAIN_TYPES: Record<OfficeFormat, readonly string[]> = {
  docx: mainTypes(
    `${OFFICE_DOCUMENT}.wordprocessingml.document`,
    `${OFFICE_DOCUMENT}.wordprocessingml.template`,
    "application/vnd.ms-word.document.macroEnabled",
    "application/vnd.ms-word.template.macroEnabledTemplate",
  ),
  pptx: mainTypes(
    `${OFFICE_DOCUMENT}.presentationml.presentation`,
    `${OFFICE_DOCUMENT}.presentationml.template`,
    "application/vnd.ms-powerpoint.presentation.macroEnabled",
    "application/vnd.ms-powerpoint.template.macroEnabled",
  ),
  xlsx: mainTypes(
    `${OFFICE_DOCUMENT}.spreadsheetml.sheet`,
    `${OFFICE_DOCUMENT}.spreadsheetml.template`,
    "application/vnd.ms-excel.sheet.macroEnabled",
    "application/vnd.ms-excel.template.macroEnabled",
  ),
};

/** Part names compare without case, and may be percent-encoded (ECMA-376 part 2, section 6.2.2). */
export const partKey = (name: string): string => name.replaceAll("%20", " ").toLowerCase();

/** A package after changes. The parts that it shares with the earlier one are not parsed again. */
interface Revision {
  earlier: OfficePackage | undefined;
  entries: ReadonlyMap<string, ZipEntry>;
}

/** An Office file, read but never changed. Part names have no leading slash. */
export class OfficePackage {
  readonly entries: ReadonlyMap<string, ZipEntry>;
  readonly format: OfficeFormat;
  /** Such as `word/document.xml`. */
  readonly mainPart: string;
  readonly #trees = new Map<string, XmlElement>();
  readonly #relationships = new Map<string, readonly Relationship[]>();
  readonly #relationshipsById = new Map<string, Map<string | undefined, Relationship>>();

  /** Throws a `ProblemError` that says what the file is instead, when it is no docx, pptx or xlsx. */
  constructor(file: Uint8Array | Revision) {
    if ("earlier" in file) {
      this.entries = file.entries;
      for (const [part, root] of file.earlier ? file.earlier.#trees : [])
        if (file.entries.get(partKey(part)) === file.earlier?.entries.get(partKey(part)))
          this.#trees.set(part, root);
    } else {
      if (file[0] !== 0x50 || file[1] !== 0x4b) throw notAZip(file);
      this.entries = new Map(readZip(file).map((entry) => [partKey(entry.name), entry]));
    }
    if (!this.has(CONTENT_TYPES_PART)) {
      const what = this.has("mimetype") ? "an OpenDocument file" : "a zip archive, not an Office file";
      throw unsupported(`The file is ${what}.`);
    }
    const main = this.related("", "officeDocument")[0];
    if (!main) throw damaged("it has no main part");
    if (main.type.startsWith("http://purl.oclc.org/"))
      throw unsupported("The file is saved as Strict Open XML.");
    this.mainPart = main.target;
    const type = this.contentType(this.mainPart) ?? "";
    const format = OFFICE_FORMATS.find((one) => MAIN_TYPES[one].includes(type));
    if (!format) throw unsupported(`The file is ${describeMainType(type)}.`);
    this.format = format;
  }

  has(part: string): boolean {
    return this.entries.has(partKey(part));
  }

  bytes(part: string): Uint8Array {
    const entry = this.entries.get(partKey(part));
    if (!entry) throw damaged(`its part ${part} is missing`);
    return contentOf(entry);
  }

  text(part: string): string {
    const bytes = this.bytes(part);
    const utf16 = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : undefined;
    const text = new TextDecoder(utf16).decode(bytes);
    // Changed parts are written as UTF-8.
    return utf16 ? text.replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, "$1UTF-8") : text;
  }

  xml(part: string): XmlElement {
    const root = this.#trees.get(part) ?? parseXml(this.text(part), part);
    this.#trees.set(part, root);
    return root;
  }

  relationships(part: string): readonly Relationship[] {
    let found = this.#relationships.get(part);
    if (!found) {
      const name = relationshipsPart(part);
      found = this.has(name) ? readRelationships(this.xml(name), part) : [];
      this.#relationships.set(part, found);
    }
    return found;
  }

  relationship(part: string, id: string | undefined): Relationship | undefined {
    let byId = this.#relationshipsById.get(part);
    if (!byId) {
      byId = new Map(
        this.relationships(part)
          .toReversed()
          .map((one) => [one.id, one]),
      );
      this.#relationshipsById.set(part, byId);
    }
    return byId.get(id);
  }

  /** The parts of these kinds that `part` leads to. */
  partsOf(part: string, ...kinds: string[]): string[] {
    return kinds.flatMap((kind) => this.related(part, kind).map(({ target }) => target));
  }

  /** The relationships from `part` to parts of one kind that exist. */
  related(part: string, kind: string): Relationship[] {
    return this.relationships(part).filter(
      (one) => one.kind === kind && !one.external && this.has(one.target),
    );
  }

  contentType(part: string): string | undefined {
    const types = this.xml(CONTENT_TYPES_PART);
    const key = partKey(`/${part}`);
    const declared =
      childrenNamed(types, "ct:Override").find((one) => partKey(one.attributes.PartName ?? "") === key) ??
      childrenNamed(types, "ct:Default").find((one) => key.endsWith(partKey(`.${one.attributes.Extension}`)));
    return declared?.attributes.ContentType;
  }
}

/** Each mention would be read anew, so a small file could stand for an endless one. */
export function refuseRepeated(listed: readonly { part: string }[], noun: string): void {
  if (new Set(listed.map(({ part }) => partKey(part))).size < listed.length)
    throw damaged(`it lists one ${noun} twice`);
}

const unsupported = (cause: string): ProblemError =>
  mistake(cause, "Open it and save it as an ordinary .docx, .pptx or .xlsx file.");

function describeMainType(type: string): string {
  if (type.includes(".sheet.binary.")) return "saved as a binary workbook (.xlsb)";
  if (type.includes(".slideshow.")) return "saved as a slide show (.ppsx)";
  return "not a Word, PowerPoint or Excel file";
}
