import type { PDFDocument } from "@cantoo/pdf-lib";
import { loadPdf } from "../pdf/load.ts";
import { type Marks, marksOf, type TextMark } from "../pdf/reading/marks.ts";
import { deflatedEntry, storedEntry, type ZipEntry } from "../zip/entry.ts";
import { writeZip } from "../zip/write.ts";
import type { LayoutFormat } from "./format.ts";
import { probePicture } from "./pictures.ts";
import { type Skeleton, SLOT_MARK } from "./skeleton.ts";

/** A few letters that stand for a line's text in one style, and are found again in the converter's PDF. */
export interface Probe {
  slot: number;
  line: number;
  style: number;
  text: string;
}

/** For each slot, and each of its lines, the styles that get a probe. */
export type Plan = readonly (readonly (readonly number[])[])[];

export interface Found {
  probe: Probe;
  page: number;
  x: number;
  y: number;
  mark: TextMark;
}

/** What a converter has made of a plan. */
export interface Probed {
  document: PDFDocument;
  pages: Marks[];
  probes: ReadonlyMap<string, Probe>;
  /** In the order in which they are drawn. */
  found: Found[];
}

export type Convert = (file: Uint8Array) => Promise<Uint8Array>;

/** Narrow, in every font, and the same in capitals. */
export const PROBE = /\|[A-Z]+/g;
const LETTERS = "IJLTFEZSYPCKBRXVAUHDNGOQ";

const nameOf = (index: number): string =>
  `|${[...index.toString(LETTERS.length)].map((digit) => LETTERS[Number.parseInt(digit, 36)]).join("")}`;

/** The skeleton as a file's parts. `textOf` gives a slot's runs. */
export function entriesOf(
  { parts, slots, pictures, rest }: Skeleton,
  textOf: (slot: number) => string,
  aligned = (properties: string): string => properties,
): ZipEntry[] {
  const filled = (xml: string): string =>
    xml.replace(SLOT_MARK, (_, kind, index) =>
      kind === "text" ? textOf(Number(index)) : aligned(slots[index]?.properties ?? ""),
    );
  return [
    ...rest,
    ...[...parts].map(([name, xml]) => deflatedEntry(name, Buffer.from(filled(xml)))),
    ...pictures.map((name, index) => storedEntry(name, probePicture(index))),
  ];
}

/** Has the converter lay out a skeleton with probes for text. */
export async function probe(
  skeleton: Skeleton,
  { plan, align }: { plan: Plan; align: "left" | "right" },
  format: LayoutFormat,
  convert: Convert,
): Promise<Probed> {
  const probes = new Map<string, Probe>();
  const textOf = (slot: number): string => {
    const styleAt = (style = 0): string => format.undecorated(skeleton.slots[slot]?.styles[style] ?? "");
    const lines = plan[slot] ?? [];
    const runs = lines.flatMap((styles, line) => [
      ...styles.map((style) => {
        const text = nameOf(probes.size);
        probes.set(text, { slot, line, style, text });
        return format.run(styleAt(style), text);
      }),
      line + 1 < lines.length ? format.run(styleAt(styles.at(-1)), "\n") : "",
    ]);
    return runs.join("");
  };
  const file = writeZip(entriesOf(skeleton, textOf, (properties) => format.aligned(properties, align)));
  const document = await loadPdf(await convert(file));
  const pages = document.getPages().map(marksOf);
  const found = pages.flatMap(({ texts }, page) => texts.flatMap((mark) => probesIn(mark, page, probes)));
  return { document, pages, probes, found };
}

function probesIn(mark: TextMark, page: number, probes: ReadonlyMap<string, Probe>): Found[] {
  const text = mark.letters.map((letter) => letter.text).join("");
  if (text.replace(PROBE, "").trim()) return [];
  return [...text.matchAll(PROBE)].flatMap(({ 0: name, index }) => {
    const [probe, letter] = [probes.get(name), mark.letters[index]];
    return probe && letter ? { probe, page, x: letter.x, y: letter.y, mark } : [];
  });
}
