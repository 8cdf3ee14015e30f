import type { PdfLayout } from "../../../schemas/pdf-template.ts";
import { mistake, type Problem } from "../../../schemas/problem.ts";
import { decimal } from "../../pdf/drawing/text.ts";
import type { EmbeddedFont } from "../../typeset/fonts.ts";
import { at, itemsOf, type Maybe, textOf } from "./file/objects.ts";
import { openPdf, type PdfFile } from "./file/open.ts";
import { inverseOf, type Page, readPages, transformed } from "./file/pages.ts";
import { type Field, readFields } from "./form/fields.ts";
import { fontsOfForm } from "./form/fonts.ts";
import { FieldNames } from "./form/names.ts";

/** A template's file, read once for whatever a workflow does with it. */
export interface Source {
  file: PdfFile;
  pages: Page[];
  form: Maybe;
  fields: Field[];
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
    names: new FieldNames(fields),
    fonts: await fontsOfForm(form, file.unpack),
    warnings: warningsOf(file, pages, fields),
  };
}

export const isHidden = ({ widgets }: Field): boolean => widgets.every((widget) => widget.isHidden);

function warningsOf({ catalog }: PdfFile, pages: readonly Page[], fields: readonly Field[]): Problem[] {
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
  const commented = pages.findIndex(({ dict }) =>
    itemsOf(at(dict, "Annots")).some(
      (one) => !/^(?:Widget|Link|Popup|)$/.test(textOf(at(one, "Subtype")) ?? ""),
    ),
  );
  if (commented >= 0)
    warnings.push({
      place: `page ${commented + 1}`,
      cause: "It has comments, stamps or other markup, which the documents will not have.",
      fix: "To keep them, flatten them in a PDF editor.",
    });
  return warnings;
}

export const layoutOf = ({ pages, fields }: Source): PdfLayout => ({
  pages: pages.map(({ width, height }) => ({ width: decimal(width), height: decimal(height) })),
  fields: fields
    .filter((field) => !isHidden(field))
    .map(({ name, tooltip, kind, options, values, widgets }) => ({
      name,
      tooltip,
      kind,
      options: [...new Set(options.map(({ label }) => label))],
      value:
        values
          .filter((value) => value.trim())
          .map((value) => options.find((option) => option.value === value)?.label ?? value)
          .join(", ") || undefined,
      boxes: widgets
        .filter((widget) => !widget.isHidden)
        .map(({ page, rectangle }) => {
          const { matrix, height } = pages[page] as Page;
          const [left, bottom, right, top] = transformed(rectangle, inverseOf(matrix));
          const [x, y] = [decimal(left), decimal(height - top)];
          return { page: page + 1, x, y, width: decimal(right - left), height: decimal(top - bottom) };
        }),
    })),
});
