import { ProblemError } from "../../../../schemas/problem.ts";
import type { SheetRequest } from "../../../../schemas/sheet-request.ts";
import { type Edit, replacing } from "../../../ooxml/edits.ts";
import { child, outerXml, type XmlElement } from "../../../ooxml/xml.ts";
import { attributesBut, attributesXml, isOn } from "../model/markup.ts";
import type { Sheet } from "../model/sheet.ts";
import { placeFor } from "../parts/elements.ts";

/** The codes of ECMA-376 part 1, section 18.3.1.63, and the sizes in inches. */
const PAPERS: Record<SheetRequest["size"], { code: number; inches: [number, number] }> = {
  A3: { code: 8, inches: [11.69, 16.54] },
  A4: { code: 9, inches: [8.27, 11.69] },
  A5: { code: 11, inches: [5.83, 8.27] },
  // Codes 12 and 13 are the larger Japanese B sizes in most programs. These two are ISO's in all.
  B4: { code: 33, inches: [9.84, 13.9] },
  B5: { code: 34, inches: [6.93, 9.84] },
  Letter: { code: 1, inches: [8.5, 11] },
  Legal: { code: 5, inches: [8.5, 14] },
  Tabloid: { code: 3, inches: [11, 17] },
};
const LEAST_ROOM = 1;
const USUAL_MARGIN = 0.7;
const USUAL_HEADER_MARGIN = 0.3;

export interface Page {
  paperSize: number;
  orientation: "portrait" | "landscape";
  margins: Record<"left" | "right" | "top" | "bottom", number>;
}

export function pageOf({ size, portrait, margins }: SheetRequest): Page {
  const [top = 0, right = top, bottom = top, left = top] = margins.split(",").map(Number);
  const { code, inches } = PAPERS[size];
  const [width = 0, height = 0] = portrait ? inches : inches.toReversed();
  if (!(width - left - right >= LEAST_ROOM && height - top - bottom >= LEAST_ROOM)) {
    throw new ProblemError({
      place: "margins",
      cause: `They leave less than an inch of a page that is ${width} by ${height} inches.`,
      fix: 'Give them in inches, such as "0.5".',
    });
  }
  return {
    paperSize: code,
    orientation: portrait ? "portrait" : "landscape",
    margins: { left, right, top, bottom },
  };
}

/** What a request must say to print a sheet as it is set up. Its own defaults are A4 with no margins. */
export function ownPageOf({ root }: Sheet): Pick<SheetRequest, "size" | "portrait" | "margins"> {
  const { paperSize, orientation } = child(root, "x:pageSetup")?.attributes ?? {};
  const own = child(root, "x:pageMargins")?.attributes;
  const sizes = Object.keys(PAPERS) as SheetRequest["size"][];
  return {
    size: sizes.find((size) => PAPERS[size].code === Number(paperSize)) ?? "A4",
    portrait: orientation !== "landscape",
    margins: ["top", "right", "bottom", "left"]
      .map((side) => Number(Number(own?.[side] ?? USUAL_MARGIN).toFixed(2)))
      .join(","),
  };
}

/** What `pageEdits` writes anew, and the caller must therefore leave out. */
export const PAGE_ELEMENTS = new Set(["x:sheetPr", "x:pageMargins", "x:pageSetup"]);

export function pageEdits({ root, prefix }: Sheet, { margins, ...paper }: Page): Edit[] {
  const [properties, oldMargins, setup] = [...PAGE_ELEMENTS].map((name) => child(root, name));
  const tag = (name: string, old: XmlElement | undefined, own: Parameters<typeof attributesXml>[0]): string =>
    `<${prefix}${name}${old ? attributesBut(old, ...Object.keys(own)) : ""}${attributesXml(own)}`;
  const fitting = child(properties, "x:pageSetUpPr");
  const isScaled = isOn(fitting?.attributes.fitToPage) || Number(setup?.attributes.scale ?? 100) !== 100;
  const fitsWidth = root.name === "x:worksheet" && !isScaled && !child(root, "x:colBreaks")?.children.length;
  const within = (name: string, margin: number): number =>
    Math.min(margin, Number(oldMargins?.attributes[name] ?? USUAL_HEADER_MARGIN));
  const bands = { header: within("header", margins.top), footer: within("footer", margins.bottom) };
  // The printer's settings, and a size in millimetres, would overrule the paper.
  const overruling = {
    "r:id": undefined,
    paperWidth: undefined,
    paperHeight: undefined,
    usePrinterDefaults: undefined,
  };
  const fit = fitsWidth ? { fitToWidth: 1, fitToHeight: 0 } : {};
  const pageXml = `${tag("pageMargins", undefined, { ...margins, ...bands })}/>${tag("pageSetup", setup, { ...paper, ...overruling, ...fit })}/>`;
  const kept = properties?.children.filter((element) => element !== fitting).map(outerXml) ?? [];
  const propertiesXml = fitsWidth
    ? `${tag("sheetPr", properties, {})}>${kept.join("")}${tag("pageSetUpPr", fitting, { fitToPage: 1 })}/></${prefix}sheetPr>`
    : outerXml(properties);
  const inserting = (at: number, xml: string): Edit => replacing({ start: at, end: at }, xml);
  return [inserting(root.contentStart, propertiesXml), inserting(placeFor(root, "x:pageMargins"), pageXml)];
}
