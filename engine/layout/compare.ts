import { PDFDict, type PDFDocument, PDFName, type PDFPage } from "@cantoo/pdf-lib";
import { loadPdf } from "../pdf/load.ts";
import { type Bounds, type Marks, marksOf } from "../pdf/reading/marks.ts";
import { stringsOf } from "../pdf/reading/strings.ts";

/** In points. A letter that is kerned or spaced differently soon moves the rest further than this. */
const TOLERANCE = { letter: 0.5, drawing: 3, link: 4 };

/** They tell how and when a file was written. Links are compared with their places. */
const UNCOMPARED = /^(?:CreationDate|ModDate|Registry|Ordering|Tabs|URI)$/;

/**
 * How a PDF differs from the converter's, in words that quote neither. Undefined if they show the same. Only the
 * pictures that come from the blank are compared, since the converter encodes the record's own in another way.
 */
export async function differenceOf(
  pdfs: [own: Uint8Array, converted: Uint8Array],
  blankPictures: ReadonlySet<string>,
): Promise<string | undefined> {
  const [one, other] = (await Promise.all(pdfs.map((pdf) => loadPdf(pdf)))) as [PDFDocument, PDFDocument];
  if (one.getPageCount() !== other.getPageCount()) return "the number of pages";
  if (!haveSameStrings(one, other)) return "bookmarks, alt texts or properties";
  for (const [index, page] of one.getPages().entries()) {
    const pages = [page, other.getPage(index)] as const;
    const marks = pages.map(marksOf) as [Marks, Marks];
    if (!haveSameLetters(...marks)) return "the text";
    if (!haveSameDrawings(...marks)) return "lines, shapes or pictures";
    // As where a blurred shadow of the text is a picture.
    if (marks[0].pictures.some((hash) => blankPictures.has(hash) && !marks[1].pictures.includes(hash)))
      return "a picture";
    if (!haveSameLinks(...pages)) return "the links";
  }
  return undefined;
}

/** A converter may quote a probe anywhere. The description that it gives a link, as `Contents`, may be missing. */
function haveSameStrings(...pdfs: [PDFDocument, PDFDocument]): boolean {
  const [own, real] = pdfs.map(
    (pdf) =>
      new Set(
        stringsOf(pdf).flatMap(({ key, text }) =>
          UNCOMPARED.test(key) ? [] : `${key} ${text.replace(/\s/g, "")}`,
        ),
      ),
  ) as [Set<string>, Set<string>];
  return (
    [...own].every((one) => real.has(one)) &&
    [...real].every((one) => own.has(one) || one.startsWith("Contents "))
  );
}

function haveSameDrawings(one: Marks, other: Marks): boolean {
  const colors = new Set([...one.drawings, ...other.drawings].map(({ color }) => color));
  const inColor = ({ drawings }: Marks, wanted: string): Bounds[] =>
    drawings.filter(({ color }) => color === wanted).map(({ bounds }) => bounds);
  return (
    one.points === other.points &&
    [...colors].every((color) =>
      coverEachOther(inColor(one, color), inColor(other, color), TOLERANCE.drawing),
    )
  );
}

/** A ligature's later characters have no place of their own. */
const lettersOf = ({ texts }: Marks) =>
  texts.flatMap(({ letters, size, color }) =>
    letters.flatMap(({ text, x, y }, position) =>
      // LibreOffice cuts each letter's width down to thousandths of an em, so its longer texts fall behind.
      [...text.trim()].map((character, index) => ({
        character,
        size,
        color,
        y,
        x: index ? Number.NaN : x,
        drift: (position * size) / 1000,
      })),
    ),
  );

function haveSameLetters(...marks: [Marks, Marks]): boolean {
  const [one, other] = [lettersOf(marks[0]), lettersOf(marks[1])];
  return (
    one.length === other.length &&
    one.every(({ character, size, color, x, y }, index) => {
      const twin = other[index];
      if (twin?.character !== character || twin.color !== color || Math.abs(twin.size - size) > 0.1)
        return false;
      return !(
        Math.abs(twin.x - x) > TOLERANCE.letter + twin.drift || Math.abs(twin.y - y) > TOLERANCE.letter
      );
    })
  );
}

/** One underline may be drawn in several strokes, so each need only lie where those of the other page do. */
function coverEachOther(one: readonly Bounds[], other: readonly Bounds[], tolerance: number): boolean {
  const unmatched = (some: readonly Bounds[], others: readonly Bounds[]): Bounds[] => {
    const known = new Set(others.map(String));
    return joined(
      some.filter((bounds) => !known.has(String(bounds))),
      tolerance,
    );
  };
  const [own, others] = [unmatched(one, other), unmatched(other, one)];
  return (
    own.length === others.length &&
    own.every((bounds) =>
      others.some((twin) => twin.every((side, at) => Math.abs(side - (bounds[at] ?? 0)) <= tolerance)),
    )
  );
}

/** Joins neighbours on one line. */
function joined(all: readonly Bounds[], tolerance: number): Bounds[] {
  const done: Bounds[] = [];
  for (const [left, bottom, right, top] of all.toSorted((one, other) => one[0] - other[0])) {
    const last = done.findLast((one) =>
      [one[1] - bottom, one[3] - top].every((gap) => Math.abs(gap) <= tolerance),
    );
    if (last && left <= last[2] + tolerance) last[2] = Math.max(last[2], right);
    else done.push([left, bottom, right, top]);
  }
  return done;
}

function linksOf({ node }: PDFPage): Map<string, Bounds[]> {
  const links = new Map<string, Bounds[]>();
  const annotations = node.Annots();
  for (const index of annotations?.asArray().keys() ?? []) {
    const link = annotations?.lookup(index, PDFDict);
    const address = link?.lookupMaybe(PDFName.of("A"), PDFDict)?.lookup(PDFName.of("URI"));
    const text = (address as { decodeText(): string } | undefined)?.decodeText() ?? "";
    const key = URL.canParse(text) ? new URL(text).href : text;
    const bounds = String(link?.lookup(PDFName.of("Rect")))
      .match(/[-\d.]+/g)
      ?.map(Number) as Bounds;
    links.set(key, [...(links.get(key) ?? []), bounds]);
  }
  return links;
}

function haveSameLinks(...pages: readonly [PDFPage, PDFPage]): boolean {
  const [one, other] = [linksOf(pages[0]), linksOf(pages[1])];
  return (
    one.size === other.size &&
    [...one].every(([address, places]) => coverEachOther(places, other.get(address) ?? [], TOLERANCE.link))
  );
}
