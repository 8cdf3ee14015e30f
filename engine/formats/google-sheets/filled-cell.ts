import { ProblemError } from "../../../schemas/problem.ts";
import type { Culture, Value } from "../../../schemas/value.ts";
import type { Filled } from "../../language/nodes.ts";
import { misreadBy } from "../../spreadsheet/misread.ts";
import { onlyPiece, type Piece, plainText } from "../../spreadsheet/tagged-text.ts";
import { type Destination, type FormatKind, kindOf, storedValue } from "../../spreadsheet/typing.ts";
import { ambiguityError } from "../../values/ambiguous.ts";
import type { CellData, NumberFormat, TextFormat } from "./api.ts";
import { type Cell, placeOf, type Tab } from "./book.ts";
import { localeOf } from "./culture.ts";
import { isComputedWith } from "./formulas.ts";
import type { Plan } from "./job.ts";
import { runsOf } from "./rich-text.ts";

const LONGEST_TEXT = 50_000;

/** What to write into a cell. Each key is a field of the mask, and one without a value is cleared. */
export interface CellEdit extends Pick<CellData, "userEnteredValue" | "textFormatRuns" | "note"> {
  numberFormat?: NumberFormat;
  textFormat?: TextFormat;
}

/** Nothing for a cell in whose text and links nothing is filled. */
export function planText(
  { book, nodes }: Plan,
  tab: Tab,
  cell: Cell,
): ((filled: Filled, culture: Culture) => CellEdit) | undefined {
  const { tagged, source } = cell;
  const fillText = nodes.filler(tagged);
  const addresses = new Map([...cell.addresses].map(([uri, address]) => [uri, nodes.filler(address)]));
  if (!fillText && ![...addresses.values()].some(Boolean)) return undefined;
  const destination = destinationOf(tab, cell);
  const { type, pattern = type === "PERCENT" ? "0%" : "" } = source.userEnteredFormat?.numberFormat ?? {};
  let isRead: boolean | undefined;

  /** As text it would look right, and a total would leave it out without a word. */
  function refuseAmbiguous({ typed }: Value): void {
    if (typed?.kind !== "ambiguous" || destination.formatKind === "text") return;
    isRead ??= isComputedWith(book, tab, cell);
    if (isRead) throw ambiguityError(typed, placeOf(tab, cell));
  }

  return (filled, culture) => {
    const relinked = (format: TextFormat): TextFormat => {
      const fill = addresses.get(format.link?.uri ?? "");
      if (!fill) return format;
      const { link: _link, ...unlinked } = format;
      const uri = plainText(fill(filled));
      return uri ? { ...unlinked, link: { uri } } : unlinked;
    };
    const original = source.userEnteredFormat?.textFormat ?? {};
    const format = relinked(original);
    if (!tagged) return { textFormat: format };
    const pieces = (fillText?.(filled) ?? tagged.runs).map((piece) => ({
      ...piece,
      style: relinked(piece.style),
    }));

    const only = fillText && onlyPiece(pieces);
    // Text that a block leaves, as in `{{#if Member}}10{{else}}15{{/if}}`, is read as if typed in.
    const value = only && ((only.content as Value | undefined) ?? { text: only.text });
    if (value) refuseAmbiguous(value);
    const typed = value && typedValue(value, destination, culture, localeOf(book, culture));
    if (only && typed) {
      const number = typed.value?.numberValue;
      const misread = number !== undefined && misreadBy(pattern, value?.text ?? "", number);
      if (misread)
        throw new ProblemError({
          ...misread,
          place: placeOf(tab, cell),
          cause: `The value ${misread.cause}`,
        });
      const style = runsOf([only])[0]?.style ?? {};
      const isRestyled = !!original.link || Object.keys(style).length > 0;
      return {
        userEnteredValue: typed.value,
        textFormatRuns: undefined,
        ...(typed.format && { numberFormat: typed.format }),
        ...(isRestyled && { textFormat: { ...format, ...style } }),
      };
    }
    const edit = asText(pieces, format, !!original.link);
    const length = edit.userEnteredValue?.stringValue?.length ?? 0;
    if (length > LONGEST_TEXT) throw tooLong(placeOf(tab, cell), length);
    return edit;
  };
}

function asText(pieces: readonly Piece<TextFormat>[], format: TextFormat, hadLink: boolean): CellEdit {
  const runs = runsOf(pieces);
  const stringValue = plainText(runs);
  // Spaces between empty tags would make the cell count as filled, and a formula that adds it fail.
  const isBlank = !stringValue.trim();
  const { link, ...unlinked } = format;
  // A link in a run clears the cell's own, which the other runs then have to carry.
  const linksRuns = runs.some(({ style }) => style.link);
  let end = 0;
  const formatRuns = runs.map(({ text, style }) => {
    end += text.length;
    return { startIndex: end - text.length, format: link && linksRuns ? { link, ...style } : style };
  });
  const isStyled = !isBlank && runs.some(({ style }) => Object.keys(style).length > 0);
  return {
    userEnteredValue: isBlank ? undefined : { stringValue },
    textFormatRuns: isStyled ? formatRuns : undefined,
    ...(hadLink && { textFormat: linksRuns || isBlank ? unlinked : format }),
  };
}

function tooLong(place: string, length: number): ProblemError {
  const [count, limit] = [length, LONGEST_TEXT].map((number) => number.toLocaleString("en-US"));
  return new ProblemError({
    place,
    cause: `The text has ${count} characters, and a cell holds at most ${limit}.`,
    fix: "Shorten it, for example with | truncate: 49000, or use a Google Doc.",
  });
}

const KINDS: Record<string, FormatKind> = { TEXT: "text", DATE: "date", DATE_TIME: "date", TIME: "time" };
/** The automatic format rounds what is longer. */
const AUTOMATIC_CHARACTERS = 11;
const PIXELS = { column: 100, digit: 7 };
/** Sheets shows every format in the spreadsheet's own locale. */
const LANGUAGE = /("[^"]*")|\[\$-[0-9A-F]+\]/gi;

export function destinationOf(tab: Tab, { source, column }: Cell): Destination {
  const { type, pattern } = source.userEnteredFormat?.numberFormat ?? {};
  const width = tab.columnSizes.get(column)?.pixelSize ?? PIXELS.column;
  return {
    formatKind: KINDS[type ?? ""] ?? (pattern ? kindOf(pattern) : type ? "number" : "general"),
    room: Math.min(AUTOMATIC_CHARACTERS, Math.floor(width / PIXELS.digit) - 1),
    countsFrom1904: false,
  };
}

/** Nothing for a value that stays text. `locale` is the spreadsheet's. */
function typedValue(
  value: Value,
  to: Destination,
  culture: Culture,
  locale: string,
): { value: CellData["userEnteredValue"]; format?: NumberFormat } | undefined {
  const stored = storedValue(value, to, culture);
  if (!stored) return undefined;
  if (typeof stored.value === "boolean") return { value: { boolValue: stored.value } };
  const number = { numberValue: stored.value };
  if (!("pattern" in stored) || !stored.pattern) return { value: number };
  const pattern = stored.pattern.replace(LANGUAGE, "$1");
  const hasEnglishNames = stored.isDate && pattern !== stored.pattern;
  if (hasEnglishNames && !locale.startsWith("en")) return undefined;
  return { value: number, format: { type: typeOf(pattern), pattern } };
}

function typeOf(pattern: string): string {
  const kind = kindOf(pattern);
  if (kind === "date") return pattern.includes(":mm") ? "DATE_TIME" : "DATE";
  return kind === "time" ? "TIME" : "NUMBER";
}
