import { type OfficePackage, refuseRepeated } from "../../../ooxml/package.ts";
import { cellString, listedTabs } from "../../../ooxml/workbook.ts";
import { child, childrenNamed, descendants, type XmlElement } from "../../../ooxml/xml.ts";
import { type Area, parseArea } from "../../../spreadsheet/address.ts";
import { type Reference, type Token, tokenize } from "../../../spreadsheet/formula-tokens.ts";
import { isOn } from "./markup.ts";
import { readSheet, type Sheet } from "./sheet.ts";
import { readStyles, type Styles } from "./styles.ts";

export interface Table {
  sheet: Sheet;
  part: string;
  relationshipId: string;
  root: XmlElement;
  name: string;
  area: Area;
  columns: string[];
  headerRows: number;
  totalsRows: number;
}

export interface DefinedName {
  element: XmlElement;
  name: string;
  tokens: readonly Token[];
}

/** A workbook as its template has it. */
export interface Book {
  template: OfficePackage;
  root: XmlElement;
  sheets: Sheet[];
  styles: Styles;
  sharedStrings: { part: string; root: XmlElement } | undefined;
  tables: Table[];
  names: DefinedName[];
  countsFrom1904: boolean;
}

export function readBook(template: OfficePackage): Book {
  const { mainPart } = template;
  const root = template.xml(mainPart);
  const stringsPart = template.partsOf(mainPart, "sharedStrings")[0];
  const sharedStrings = stringsPart ? { part: stringsPart, root: template.xml(stringsPart) } : undefined;
  const strings = childrenNamed(sharedStrings?.root, "x:si");
  const sheets = listedTabs(template).map((tab) => readSheet(template, tab, strings));
  const names = childrenNamed(child(root, "x:definedNames"), "x:definedName").map((element) => {
    const name = element.attributes.name ?? "";
    // Excel's own names, such as the print area, take in whatever stands between a row's copies.
    const outermost = name.startsWith("_xlnm.") ? "range" : "list";
    return { element, name, tokens: tokenize(element.text, { outermost }) };
  });
  return {
    template,
    root,
    sheets,
    styles: readStyles(template),
    sharedStrings,
    tables: sheets.flatMap((sheet) => tablesOf(template, sheet)),
    names,
    countsFrom1904: isOn(child(root, "x:workbookPr")?.attributes.date1904),
  };
}

function tablesOf(template: OfficePackage, sheet: Sheet): Table[] {
  const related = template.related(sheet.part, "table").map(({ target: part, id }) => ({ part, id }));
  refuseRepeated(related, "table");
  return related.flatMap(({ part, id: relationshipId }) => {
    const root = template.xml(part);
    const { displayName, name = "", ref, headerRowCount = 1, totalsRowCount = 0 } = root.attributes;
    const area = parseArea(ref);
    if (!area) return [];
    const columns = childrenNamed(child(root, "x:tableColumns"), "x:tableColumn");
    return {
      sheet,
      part,
      relationshipId,
      root,
      name: displayName ?? name,
      area,
      columns: columns.map(({ attributes }) => cellString(attributes.name ?? "")),
      headerRows: Number(headerRowCount),
      totalsRows: Number(totalsRowCount),
    };
  });
}

/** False if it computes with numbers as they are shown, and so has other results than Paperline works out. */
export const isPrecise = ({ root }: Book): boolean =>
  isOn(child(root, "x:calcPr")?.attributes.fullPrecision ?? "1");

export const sheetNamed = ({ sheets }: Book, name: string): Sheet | undefined =>
  sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());

/** The sheets of a reference such as `Jan:Dec!E5`. None for any other. */
export function sheetsSpanned({ sheet = "" }: Reference, book: Book): Sheet[] {
  const ends = sheet.split(":").map((name) => book.sheets.indexOf(sheetNamed(book, name) as Sheet));
  return ends.length === 2 && !ends.includes(-1)
    ? book.sheets.slice(Math.min(...ends), Math.max(...ends) + 1)
    : [];
}

/** The cells that a sheet's check boxes and lists show or set. Both of their stored forms name them. */
export const controlLinks = ({ part, root }: Sheet, { template }: Book): string[] => [
  ...template
    .partsOf(part, "vmlDrawing")
    .flatMap((boxes) => template.text(boxes).match(/(?<=<\w+:Fmla(?:Link|Range|Pict|Txbx)>)[^<]+/g) ?? [])
    .map((link) => link.trim().replaceAll("&amp;", "&")),
  ...[
    ...template.partsOf(part, "ctrlProp").map((one) => template.xml(one)),
    ...descendants(root, "x:controlPr"),
  ].flatMap(({ attributes: { fmlaLink, fmlaRange, linkedCell, listFillRange } }) =>
    [fmlaLink, fmlaRange, linkedCell, listFillRange].flatMap((link) => link ?? []),
  ),
];
