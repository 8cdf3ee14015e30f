import { PDFDict, type PDFName, PDFRawStream } from "@cantoo/pdf-lib";
import type { PdfField } from "../../../../schemas/pdf-template.ts";
import { type Rectangle, rectangleOf } from "../../../pdf/geometry.ts";
import {
  at,
  beyondLimit,
  dictOf,
  inherited,
  itemsOf,
  lineOf,
  type Maybe,
  numberOf,
  oneOrMore,
  textOf,
} from "../../../pdf/objects.ts";
import type { PdfFile } from "../file/open.ts";
import { type Frame, frameOf, type Page } from "../file/pages.ts";
import { type Look, lookOf } from "./look.ts";

const MAX_WIDGETS = 10_000;
const MAX_OPTIONS = 200_000;
const MAX_NAME = 1000;

/** ISO 32000-1, tables 221, 226, 228 and 230. */
export const FLAGS = {
  readOnly: 1,
  multiline: 1 << 12,
  password: 1 << 13,
  radio: 1 << 15,
  pushButton: 1 << 16,
  combo: 1 << 17,
  editable: 1 << 18,
  multiSelect: 1 << 21,
  comb: 1 << 24,
  radiosInUnison: 1 << 25,
  richText: 1 << 25,
} as const;

/** Table 165. */
export const [HIDDEN, PRINT, NO_VIEW] = [2, 4, 32];

export interface Option {
  /** What the field stores. */
  value: string;
  /** What people see. */
  label: string;
}

/** One place where a field shows. */
export interface Widget extends Frame {
  dict: PDFDict;
  /** From 0. */
  page: number;
  rectangle: Rectangle;
  look: Look;
  isHidden: boolean;
  prints: boolean;
  /** For a check box or radio button: the state in which it is on. */
  state: PDFName | undefined;
}

export interface Field {
  name: string;
  tooltip: string | undefined;
  kind: PdfField["kind"];
  /** Its dictionary and those above it. */
  line: readonly PDFDict[];
  flags: number;
  maxLength: number | undefined;
  /** Check boxes and radio buttons have one for each widget. */
  options: Option[];
  /** What the template has in it. */
  values: string[];
  /** What its author gave it, to which a viewer resets it. */
  defaults: string[];
  /** Whether a script works out its value. */
  isCalculated: boolean;
  /** Set for the place of a digital signature. */
  signature: "signed" | "unsigned" | undefined;
  widgets: Widget[];
}

export const isMultiple = ({ kind, flags }: Field): boolean =>
  kind === "list" && !!(flags & FLAGS.multiSelect);

export const isButton = ({ kind }: Field): boolean => kind === "checkbox" || kind === "radio";

/** From the pages' widgets upwards, as viewers do: the form's own list of fields is often out of date. */
export function readFields(file: PdfFile, pages: readonly Page[]): Field[] {
  const form = at(file.catalog, "AcroForm");
  const hiddenLayers = new Set(itemsOf(at(file.catalog, "OCProperties", "D", "OFF")));
  const fields = new Map<string, Field>();
  const seen = new Set<PDFDict>();
  let options = 0;
  for (const [page, { dict: pageDict }] of pages.entries()) {
    for (const dict of itemsOf(at(pageDict, "Annots"))) {
      if (!(dict instanceof PDFDict) || textOf(at(dict, "Subtype")) !== "Widget" || seen.has(dict)) continue;
      if (seen.add(dict).size > MAX_WIDGETS)
        throw beyondLimit(`has more than the limit of ${MAX_WIDGETS} fields`);
      const line = lineOf(dict);
      const name = line
        .flatMap((one) => textOf(at(one, "T")) || [])
        .reverse()
        .join(".");
      if (name.length > MAX_NAME) throw beyondLimit(`has a field's name of over ${MAX_NAME} characters`);
      const known = fields.get(name);
      const field = known ?? fieldOf(name, line, file);
      if (!field) continue;
      options += known ? 0 : field.options.length;
      if (options > MAX_OPTIONS) throw beyondLimit(`has more than the limit of ${MAX_OPTIONS} options`);
      const rectangle = rectangleOf(at(dict, "Rect")) ?? [0, 0, 0, 0];
      const frame = frameOf(rectangle, numberOf(at(dict, "MK", "R")));
      const flags = numberOf(at(dict, "F")) ?? 0;
      const isHidden =
        !!(flags & HIDDEN) ||
        (flags & (NO_VIEW | PRINT)) === NO_VIEW ||
        hiddenLayers.has(at(dict, "OC")) ||
        !frame.width ||
        !frame.height;
      const state = isButton(field) ? stateOf(dict, file) : undefined;
      field.widgets.push({
        ...frame,
        dict,
        page,
        rectangle,
        look: lookOf(line, form),
        isHidden,
        prints: !!(flags & PRINT),
        state,
      });
      fields.set(name, field);
    }
  }
  const all = [...fields.values()];
  for (const field of all.filter(isButton)) nameButtons(field);
  // Some programs never set the flag, and do not mean that nothing prints.
  const widgets = all.flatMap((field) => field.widgets);
  if (!widgets.some(({ prints }) => prints)) for (const widget of widgets) widget.prints = true;
  return all;
}

function kindOf(line: readonly PDFDict[], flags: number): Field["kind"] | undefined {
  const type = textOf(inherited(line, "FT"));
  if (type === "Tx") return "text";
  if (type === "Ch") return flags & FLAGS.combo ? "dropdown" : "list";
  if (type === "Sig") return "image";
  if (type !== "Btn") return undefined;
  if (!(flags & FLAGS.pushButton)) return flags & FLAGS.radio ? "radio" : "checkbox";
  // A button that prints or sends the form is of no use without its action.
  const script = textOf(at(line[0], "A", "JS") ?? at(line[0], "AA", "U", "JS"));
  const isForPicture =
    script?.includes("buttonImportIcon") || textOf(inherited(line, "T"))?.endsWith("_af_image");
  return isForPicture || !(at(line[0], "A") ?? at(line[0], "AA")) ? "image" : undefined;
}

function fieldOf(name: string, line: readonly PDFDict[], { unpack }: PdfFile): Field | undefined {
  const flags = numberOf(inherited(line, "Ff")) ?? 0;
  const kind = kindOf(line, flags);
  if (!kind || !name) return undefined;
  const value = inherited(line, "V");
  const longText = (one: Maybe): string | undefined =>
    one instanceof PDFRawStream ? unpack(one)?.toString() : textOf(one);
  const textsOf = (some: Maybe): string[] => oneOrMore(some).flatMap((one) => longText(one) || []);
  const isSignature = textOf(inherited(line, "FT")) === "Sig";
  const own = line.slice(0, line.findIndex((one) => at(one, "T")) + 1);
  return {
    name,
    tooltip: textOf(inherited(own, "TU"))?.trim().slice(0, MAX_NAME) || undefined,
    kind,
    line,
    flags,
    maxLength: Math.max(0, Math.floor(numberOf(inherited(line, "MaxLen")) ?? 0)) || undefined,
    options: itemsOf(inherited(line, "Opt")).map((option) => {
      const [value = "", label = value] = oneOrMore(option).map(textOf);
      return { value, label };
    }),
    values: isSignature ? [] : textsOf(value),
    defaults: textsOf(inherited(line, "DV")),
    isCalculated: line.some((one) => at(one, "AA", "C")),
    signature: isSignature ? (dictOf(value) ? "signed" : "unsigned") : undefined,
    widgets: [],
  };
}

function stateOf(widget: PDFDict, { context }: PdfFile): PDFName {
  const states = ["N", "D"]
    .map((key) => at(widget, "AP", key))
    .flatMap((one) => (one instanceof PDFDict ? one.keys() : []));
  return states.find((state) => `${state}` !== "/Off") ?? context.obj("Yes");
}

/** Where buttons have options, their states are only numbers. */
function nameButtons(field: Field): void {
  const listed = field.options;
  field.options = field.widgets.map(({ state }) => {
    const value = textOf(state) ?? "";
    return { value, label: (/^\d+$/.test(value) && listed[Number(value)]?.label) || value };
  });
  const ticked = field.widgets.filter(({ dict, state }) => at(dict, "AS") === state);
  if (field.widgets.some(({ dict }) => at(dict, "AS")))
    field.values = ticked.map(({ state }) => textOf(state) ?? "");
  field.values = field.values.filter((value) => value !== "Off");
  // Boxes that share a name and differ in their states exclude each other.
  if (new Set(field.options.map(({ value }) => value)).size > 1) field.kind = "radio";
}
