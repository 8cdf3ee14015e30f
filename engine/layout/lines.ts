import { isGap, type Line, type Span, type Typesetter } from "../typeset/text.ts";
import type { Edges } from "./edges.ts";
import type { Look } from "./format.ts";
import { type Piece, type Setting, Unsupported } from "./format.ts";

export interface PieceSpan extends Look, Span {
  piece: Piece;
}

/** A slot, ready for any text. */
export interface Measure {
  /** The same for those slots of a skeleton that are set alike. */
  kind: number;
  setting: Setting;
  edges: Edges;
  typesetter: Typesetter;
  /** See `LayoutFormat`. */
  margin: number;
}

/** Latin, Greek and Cyrillic, with their signs. Converters choose other fonts, and other line heights, for the rest. */
export const WESTERN =
  /^[\t\n -~\u00A0-\u00AC\u00AE-\u02FF\u0370-\u052F\u1E00-\u1FFF\u2013-\u2027\u202F-\u205E\u20A0-\u20BF\u2100-\u2135\u2190-\u22FF]*$/;

/** Programs differ on whether a line may end within such a word. */
const DISPUTED = /[/\\|–—…%?!)\]}]\S*[\p{L}\d]|-[^\p{L}]|\S[([{]|^[-/.,:;?!)\]}»”’%]/u;

const textOf = ({ runs }: Line): string => runs.map(({ text }) => text).join("");

/** Without the spacing after its last letter. */
export const inkWidth = ({ runs, width }: Line): number =>
  width - (runs.findLast((run) => !isGap(run))?.letterSpacing ?? 0);

export const isWrapped = (line: Line, index: number, lines: readonly Line[]): boolean =>
  index + 1 < lines.length && line.runs.at(-1)?.text !== "\n";

/** Turkish and Azerbaijani keep the dot of an i. */
const capitalsOf = (text: string, language = ""): string =>
  /^(?:tr|az)\b/i.test(language) ? text.toLocaleUpperCase("tr") : text.toUpperCase();

export const spansOf = (pieces: readonly Piece[], { looks }: Setting): PieceSpan[] =>
  pieces.map((piece) => {
    const look = looks[piece.style] as Look;
    const text = look.isCapitals ? capitalsOf(piece.text, look.language) : piece.text;
    if (text.length !== piece.text.length) throw new Unsupported("a letter has no capital of its own");
    const { font, size, letterSpacing = 0, pixel = 0, isKerned = true, hasLigatures = true } = look;
    const { isCapitals, isUnderlined = false, isStruck = false, language, level, background } = look;
    // Spelt out, and with what drawing sets later, so that all spans have one hidden class. That halves the time.
    return {
      text,
      piece,
      font,
      size,
      letterSpacing,
      pixel,
      isKerned,
      hasLigatures,
      language,
      isCapitals,
      isUnderlined,
      isStruck,
      level,
      background,
      color: "",
      rise: 0,
    };
  });

/** Throws if the typesetter would not treat the text's tabs as the converter does. */
export function requireTabs(pieces: readonly { text: string }[], { tabStops, align }: Setting): void {
  const hasTab = pieces.some(({ text }) => text.includes("\t"));
  if (hasTab && (!tabStops || align === "center" || align === "right"))
    throw new Unsupported("a filled paragraph has a tab with a leader, or in text that is not aligned left");
}

export interface SetParagraph {
  lines: Line[];
  /** The widths of the lines that end within a hair of the edge. Only a proof with the same widths holds for them. */
  doubt: string;
}

/** Breaks a paragraph where the converter would. Throws where that cannot be told. */
export function linesOf(
  spans: readonly PieceSpan[],
  { setting, edges, typesetter, margin }: Measure,
): SetParagraph {
  const { align, tabStops, wraps } = setting;
  const left = edges.left ?? edges.first;
  const width = wraps ? edges.right - left : Number.POSITIVE_INFINITY;
  const within = (room: number): Line[] =>
    typesetter.lines(spans, { width: room, indent: edges.first - left, tabStops: tabStops ?? [] });
  if (!spans.every(({ text }) => WESTERN.test(text))) throw new Unsupported("a value is in another script");
  requireTabs(spans, setting);

  const roomy = within(width + margin);
  const close = roomy.filter((line) => line.width > width - margin);
  // A right tab stop often lies on the edge itself.
  const lines = close.some((line) => line.width > width && !line.runs.some(({ text }) => text === "\t"))
    ? within(width)
    : roomy;
  if (lines.length > 1 && (!wraps || edges.left === undefined))
    throw new Unsupported("a value takes a second line");
  // The paragraph's mark would then decide how high that line is.
  if (lines.at(-1)?.runs.every(isGap)) throw new Unsupported("a filled paragraph ends with an empty line");
  for (const [index, line] of lines.entries()) {
    if (line.runs.some((run) => !run.face && !isGap(run)))
      throw new Unsupported("a value has a letter that its font lacks");

    if (isWrapped(line, index, lines) && setting.isHyphenated)
      throw new Unsupported("its words are hyphenated automatically");
    if (isWrapped(line, index, lines)) requireAgreedBreak(textOf(line), textOf(lines[index + 1] as Line));
    else if (align === "justify" && index + 1 < lines.length) throw uncertain();
  }
  return { lines, doubt: close.map((line) => line.width.toFixed(3)).join() };
}

const uncertain = (): Unsupported => new Unsupported("a line might end at another word");

function requireAgreedBreak(line: string, next: string): void {
  const word = `${/\S*$/.exec(line)?.[0]}${/^\S*/.exec(next)?.[0]}`;
  if (!/(?: |\p{L}-)$/u.test(line) || /\t\s*$/.test(line) || DISPUTED.test(word) || /[([{«“‘] +$/.test(line))
    throw uncertain();
}
