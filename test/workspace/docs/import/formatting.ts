import { BLACK } from "../defaults.ts";
import { type Json, points } from "../model.ts";
import { all, child, descendants, flag, type Part, val, type Xml } from "./xml.ts";

const HIGHLIGHTS: Record<string, string> = {
  yellow: "FFFF00",
  green: "00FF00",
  cyan: "00FFFF",
  magenta: "FF00FF",
  blue: "0000FF",
  red: "FF0000",
  black: "000000",
  white: "FFFFFF",
  darkBlue: "000080",
  darkCyan: "008080",
  darkGreen: "008000",
  darkMagenta: "800080",
  darkRed: "800000",
  darkYellow: "808000",
  darkGray: "808080",
  lightGray: "C0C0C0",
};

const ALIGNMENTS: Json = {
  left: "START",
  start: "START",
  center: "CENTER",
  right: "END",
  end: "END",
  both: "JUSTIFIED",
};

export const defined = (value: Json): Json =>
  Object.fromEntries(Object.entries(value).filter(([, inner]) => inner !== undefined));

export const twips = (value?: string | number) =>
  value === undefined ? undefined : points(Number(value) / 20);

function colour(hex = "") {
  if (!/^[\da-f]{6}$/i.test(hex)) return undefined;
  const bytes = Buffer.from(hex, "hex");
  const parts = ["red", "green", "blue"].map((name, at) => [
    name,
    Number(((bytes[at] as number) / 255).toPrecision(7)),
  ]);
  return { color: { rgbColor: Object.fromEntries(parts.filter(([, amount]) => amount)) } };
}

export const shading = (properties?: Xml) => colour(child(properties, "shd")?.attributes.fill);

export function border(line?: Xml) {
  if (!line) return undefined;
  const { val: kind = "", sz = 4, color } = line.attributes;
  return {
    color: colour(color) ?? BLACK,
    width: points(["nil", "none"].includes(kind) ? 0 : Number(sz) / 8),
    dashStyle: { dotted: "DOT", dashed: "DASH" }[kind] ?? "SOLID",
  };
}

export function paragraphStyle(properties?: Xml) {
  const { before, after, line, lineRule = "auto" } = child(properties, "spacing")?.attributes ?? {};
  const {
    left,
    start = left,
    right,
    end = right,
    hanging,
    firstLine,
  } = child(properties, "ind")?.attributes ?? {};
  const hasIndent = [start, hanging, firstLine].some((value) => value !== undefined);
  const edge = (side: string) => {
    const found = child(properties, "pBdr", side);
    return found && { ...border(found), padding: points(Number(found.attributes.space ?? 0)) };
  };
  const tabStops = all(child(properties, "tabs"), "tab")
    .filter(({ attributes }) => attributes.val !== "clear")
    .map(({ attributes }) => ({
      offset: twips(attributes.pos),
      alignment: ALIGNMENTS[attributes.val ?? ""] ?? "START",
    }));
  const backgroundColor = shading(properties);
  return defined({
    alignment: ALIGNMENTS[val(properties, "jc") ?? ""],
    direction: flag(properties, "bidi") ? "RIGHT_TO_LEFT" : undefined,
    // Docs has no exact line heights, so one is taken as a share of a 12-point line.
    lineSpacing: line && lineRule !== "atLeast" ? Math.round(Number(line) / 0.024) / 100 : undefined,
    spaceAbove: twips(before),
    spaceBelow: twips(after),
    indentStart: twips(start),
    indentEnd: twips(end),
    indentFirstLine: hasIndent
      ? twips(Number(start ?? 0) + Number(firstLine ?? 0) - Number(hanging ?? 0))
      : undefined,
    keepWithNext: flag(properties, "keepNext"),
    keepLinesTogether: flag(properties, "keepLines"),
    pageBreakBefore: flag(properties, "pageBreakBefore"),
    borderTop: edge("top"),
    borderBottom: edge("bottom"),
    borderLeft: edge("left"),
    borderRight: edge("right"),
    shading: backgroundColor && { backgroundColor },
    tabStops: tabStops.length > 0 ? tabStops : undefined,
  });
}

export type Formatting = ReturnType<typeof readFormatting>;

/** Word's styles. Docs has only its nine named ones, so the others become direct formatting. */
export function readFormatting(main: Part) {
  const sheet = main.related("styles")?.root;
  const theme = main.related("theme")?.root;
  const styles = new Map(all(sheet, "style").map((style) => [style.attributes.styleId, style]));
  const themeFont = (name?: string) =>
    name && child(descendants(theme, `${name.slice(0, 5)}Font`)[0], "latin")?.attributes.typeface;

  function textStyle(properties?: Xml): Json {
    const fonts = child(properties, "rFonts")?.attributes;
    const fontFamily = themeFont(fonts?.asciiTheme) || fonts?.ascii;
    const size = val(properties, "sz");
    return defined({
      bold: flag(properties, "b"),
      italic: flag(properties, "i"),
      underline: flag(properties, "u"),
      strikethrough: flag(properties, "strike"),
      smallCaps: flag(properties, "smallCaps"),
      foregroundColor: colour(val(properties, "color")),
      backgroundColor: colour(HIGHLIGHTS[val(properties, "highlight") ?? ""]) ?? shading(properties),
      fontSize: size && points(Number(size) / 2),
      weightedFontFamily: fontFamily && { fontFamily, weight: 400 },
      baselineOffset: val(properties, "vertAlign")?.toUpperCase().replace("BASELINE", "NONE"),
    });
  }

  /** A style after those that it is based on. */
  function chain(id?: string, depth = 0): Xml[] {
    const style = id && depth < 20 && styles.get(id);
    return style ? [...chain(val(style, "basedOn"), depth + 1), style] : [];
  }

  const merged = (id: string | undefined, name: string, read: (properties?: Xml) => Json): Json =>
    Object.assign({}, ...chain(id).map((style) => read(child(style, name))));

  function namedType(id = "") {
    const name = (val(styles.get(id), "name") ?? id).toUpperCase().replace(/^HEADING ?/, "HEADING_");
    return /^(HEADING_[1-6]|TITLE|SUBTITLE)$/.test(name) ? name : "NORMAL_TEXT";
  }

  const isDefault = ({ attributes }: Xml) => attributes.type === "paragraph" && attributes.default === "1";
  return {
    textStyle,
    chain,
    namedType,
    normalId: [...styles.values()].find(isDefault)?.attributes.styleId,
    idOf: (type: string) => [...styles.keys()].find((id) => namedType(id) === type),
    textOfStyle: (id?: string) => merged(id, "rPr", textStyle),
    paragraphOfStyle: (id?: string) => merged(id, "pPr", paragraphStyle),
    defaultText: textStyle(child(sheet, "docDefaults", "rPrDefault", "rPr")),
    defaultParagraph: paragraphStyle(child(sheet, "docDefaults", "pPrDefault", "pPr")),
  };
}
