import type { PdfLayout } from "../../../schemas/pdf-template.ts";
import { mistake, type Problem } from "../../../schemas/problem.ts";
import { decimal } from "../../pdf/drawing/text.ts";
import { inverseOf, transformed } from "../../pdf/geometry.ts";
import { at, itemsOf, type Maybe } from "../../pdf/objects.ts";
import type { EmbeddedFont } from "../../typeset/fonts.ts";
import { openPdf, type PdfFile } from "./file/open.ts";
import { type Page, readPages } from "./file/pages.ts";
import { type Field, isMultiple, readFields } from "./form/fields.ts";
import { fontsOfForm } from "./form/fonts.ts";
import { type Mark, marksOn } from "./form/markup.ts";
import { FieldNames } from "./form/names.ts";
import { labelsIn } from "./form/prefilled.ts";

/** A template's file, read once for whatever a workflow does with it. */
export interface Source {
  file: PdfFile;
  pages: Page[];
  form: Maybe;
  fields: Field[];
  marks: Mark[];
  names: FieldNames;
  fonts: EmbeddedFont[];
  warnings: Problem[];
}

export async function readSource(bytes: Uint8Array): Promise<Source> {
  const file = await openPdf(bytes);
  if (at(file.catalog, "Collection"))
    throw mistake(
      "The PDF is a portfolio, which only holds other files.",
      "Save the form out of it, and use that.",
    );
  const pages = readPages(file);
  const form = at(file.catalog, "AcroForm");
  const fields = readFields(file, pages);
  if (at(form, "XFA") && (fields.length === 0 || `${at(file.catalog, "NeedsRendering")}` === "true"))
    throw mistake(
      "The PDF is an XFA form, whose pages and fields only Adobe's programs can draw.",
      "Ask its author for an ordinary (AcroForm) version, or print it to a PDF in Adobe Reader and use place on that.",
      {
        fix: "Ask its author for an ordinary (AcroForm) version, or print it to a PDF in Adobe Reader and place fields on that.",
      },
    );
  for (const field of fields) {
    // A script's result would be stale, and nobody has seen a hidden value.
    if (field.isCalculated || isHidden(field)) field.values = [];
  }
  return {
    file,
    pages,
    form,
    fields,
    marks: marksOn(pages),
    names: new FieldNames(fields),
    fonts: await fontsOfForm(form, file.unpack),
    warnings: warningsOf(file, fields),
  };
}

export const isHidden = ({ widgets }: Field): boolean => widgets.every((widget) => widget.isHidden);

function warningsOf({ catalog }: PdfFile, fields: readonly Field[]): Problem[] {
  const warnings: Problem[] = [];
  const listed = itemsOf(at(catalog, "AcroForm", "Fields"));
  const isSigned =
    fields.some(({ signature }) => signature === "signed") ||
    listed.some((field) => at(field, "V", "ByteRange")) ||
    at(catalog, "Perms", "DocMDP");
  if (isSigned)
    warnings.push({
      place: "",
      cause: "The PDF is digitally signed. Filling it will void its signature, so the documents have none.",
      fix: "Have the finished documents signed, if they must be.",
    });

  return warnings;
}

export const layoutOf = ({ pages, fields }: Source, emptied: ReadonlySet<Field>): PdfLayout => ({
  pages: pages.map(({ width, height }) => ({ width: decimal(width), height: decimal(height) })),
  fields: fields
    .filter((field) => !isHidden(field))
    .map((field) => ({
      name: field.name,
      tooltip: field.tooltip,
      kind: field.kind,
      options: [...new Set(field.options.map(({ label }) => label))],
      takesSeveral: isMultiple(field) || undefined,
      value: (!emptied.has(field) && labelsIn(field).join(", ")) || undefined,
      boxes: field.widgets
        .filter((widget) => !widget.isHidden)
        .map(({ page, rectangle }) => {
          const { matrix, height } = pages[page] as Page;
          const [left, bottom, right, top] = transformed(rectangle, inverseOf(matrix));
          const [x, y] = [decimal(left), decimal(height - top)];
          return { page: page + 1, x, y, width: decimal(right - left), height: decimal(top - bottom) };
        }),
    })),
});
