import { type Json, NORMAL, paragraph, points, run } from "./model.ts";

export const BLACK = { color: { rgbColor: {} } };

export const LINK_LOOK = {
  underline: true,
  foregroundColor: { color: { rgbColor: { red: 0.06666667, green: 0.33333334, blue: 0.8 } } },
};

const NORMAL_TEXT_STYLE = {
  bold: false,
  italic: false,
  underline: false,
  strikethrough: false,
  smallCaps: false,
  backgroundColor: {},
  foregroundColor: BLACK,
  fontSize: points(11),
  weightedFontFamily: { fontFamily: "Arial", weight: 400 },
  baselineOffset: "NONE",
};

const HEADING_SIZES = {
  HEADING_1: 20,
  HEADING_2: 16,
  HEADING_3: 14,
  HEADING_4: 12,
  HEADING_5: 11,
  HEADING_6: 11,
  TITLE: 26,
  SUBTITLE: 15,
};

const namedStyles = () => ({
  styles: [
    {
      namedStyleType: "NORMAL_TEXT",
      textStyle: NORMAL_TEXT_STYLE,
      paragraphStyle: {
        ...NORMAL,
        alignment: "START",
        lineSpacing: 115,
        spaceAbove: points(0),
        spaceBelow: points(0),
      },
    },
    ...Object.entries(HEADING_SIZES).map(([namedStyleType, size]) => ({
      namedStyleType,
      textStyle: { fontSize: points(size) },
      paragraphStyle: { ...NORMAL, keepLinesTogether: true, keepWithNext: true },
    })),
  ],
});

export const sectionBreak = (style: Json = {}) => ({
  sectionBreak: {
    sectionStyle: {
      columnSeparatorStyle: "NONE",
      contentDirection: "LEFT_TO_RIGHT",
      sectionType: "CONTINUOUS",
      ...style,
    },
  },
});

export const blankTab = (): Json => ({
  body: { content: [sectionBreak(), paragraph()] },
  documentStyle: {
    background: { color: {} },
    pageNumberStart: 1,
    marginTop: points(72),
    marginBottom: points(72),
    marginRight: points(72),
    marginLeft: points(72),
    pageSize: { height: points(792), width: points(612) },
    marginHeader: points(36),
    marginFooter: points(36),
    useCustomHeaderFooterMargins: true,
    documentFormat: { documentMode: "PAGES" },
  },
  namedStyles: namedStyles(),
});

export const documentOf = (documentTab: Json = blankTab()) => ({
  tabs: [{ tabProperties: { tabId: "t.0", title: "Tab 1", index: 0 }, documentTab }],
});

export const CELL_STYLE = {
  rowSpan: 1,
  columnSpan: 1,
  backgroundColor: {},
  paddingLeft: points(5),
  paddingRight: points(5),
  paddingTop: points(5),
  paddingBottom: points(5),
  contentAlignment: "TOP",
};

export const emptyCell = (tableCellStyle: Json = CELL_STYLE) => ({
  content: [paragraph([run("\n")], { ...NORMAL, lineSpacing: 100 })],
  tableCellStyle,
});

export const ROW_STYLE = { minRowHeight: points(0) };

/** What a paragraph's text has where it says nothing itself. */
export function inheritedStyle(tab: Json, { paragraphStyle }: Json, part = "textStyle") {
  const named = (type: string) =>
    tab.namedStyles?.styles.find((style: Json) => style.namedStyleType === type)?.[part];
  return { ...named("NORMAL_TEXT"), ...named(paragraphStyle?.namedStyleType) };
}
