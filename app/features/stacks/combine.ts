import { builtinValue } from "../../../engine/language/builtins.ts";
import { unfiltered } from "../../../engine/language/expression.ts";
import { evaluate } from "../../../engine/language/fill.ts";
import { Scope } from "../../../engine/language/scope.ts";
import { bindCondition } from "../../../engine/language/when.ts";
import { namePiece, safeName } from "../../../engine/text/file-names.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { fixAt } from "../../../schemas/problem.ts";
import type { Version } from "../../../schemas/stored.ts";
import type { DocumentSettings } from "../../../schemas/workflow.ts";
import type { Binder } from "../../binding/binder.ts";
import type { CompiledCombine } from "../../entries/workflow.ts";
import { sheetFault } from "./sheet.ts";

const NAME_TAGS = ["_date", "_time", "_formTitle"];

/** `binder` is the document's. */
export function bindCombine(
  document: DocumentSettings,
  binder: Binder,
  version: Version,
): CompiledCombine | undefined {
  const { combine, formats, keepSpaces, id } = document;
  if (!combine) return undefined;
  const own = binder.under("combine");
  const { report, options } = own;
  if (!formats.includes("pdf"))
    report.refuse(own.place(), {
      cause: "Only PDFs can be combined.",
      fix: "Add pdf to the document's formats.",
      inConsole: fixAt("documents.*.formats", (label) => `Tick PDF under ${label}.`),
    });

  const fault = sheetFault(combine);
  if (fault) report.refuse(own.place(fault.key), fault);

  const written = combine.fileName?.replace(/\.pdf$/i, "") ?? "";
  const fileName = own.text("fileName", written, (value) => namePiece(value, keepSpaces));
  if (fileName.uses.some(({ name, isBuiltin }) => !isBuiltin || !NAME_TAGS.includes(name))) {
    report.refuse(own.place("fileName"), {
      cause: "A stack holds many records, so its name cannot hold a value of one.",
      fix: "Use plain text, {{_date}}, {{_time}} or {{_formTitle}}.",
    });
  }

  const scope = new Scope(options.vocabulary);
  const operands = combine.sortBy.flatMap((field) => {
    // Sorting compares, so what would spoil a comparison is refused here too, such as dates that read two ways.
    report.note(own.place("sortBy"), bindCondition({ field, op: "gt", value: 0 }, options.vocabulary));
    const source = scope.find(field) ?? scope.find(field.replace(/^\s*\{\{(.+)\}\}\s*$/s, "$1"));
    return source ? [unfiltered(source)] : [];
  });

  function renderedAt(time: number): string {
    const culture = cultureOf(version.settings);
    const occasion = { takenAt: new Date(time), formTitle: version.title ?? version.name };
    try {
      return fileName.renderNow({
        fields: new Map(),
        culture,
        builtin: (name) => builtinValue(name, occasion, culture),
      });
    } catch (error) {
      // The check renders it once, and so refuses a filter that fails.
      report.caught("", error);
      return "";
    }
  }
  if (fileName.problems.length === 0) renderedAt(0);

  return {
    nameAt: (time) => safeName(renderedAt(time)) || safeName(`${id}_stack`),
    keysOf: (values) => operands.map((operand) => evaluate(operand, values)),
  };
}
