import { printingOf } from "../../../engine/formats/xlsx/operations/index.ts";
import type { DeployedTemplate } from "../../../schemas/stored-api.ts";
import { examine } from "../../api/copies.ts";
import { readCopy } from "../../api/templates.ts";
import type { Blobs } from "../../core/ports/blobs.ts";
import { type FormField, formFields } from "./fields.ts";

const SAMPLES: Partial<Record<FormField["kind"], string | number | boolean>> = {
  number: 1,
  date: "2027-03-01",
  time: "2027-03-01 09:15",
  condition: "",
  section: true,
  image: "",
};

/** Fractions, such as a discount of 1, and counts that nothing computes with, should look right too. */
const BY_NAME: [RegExp, number][] = [
  [/\b(?:discount|vat rate|tax rate)\b|%/i, 0.1],
  [/^_number$|\b(?:qty|quantity|count|hours|price|amount|total|cost|fee)\b/i, 1],
];

function sampleOf({ name, kind, choices }: FormField): unknown {
  if (kind === "list") return ["1", "2"];
  const byName = (kind === "text" || kind === "number") && BY_NAME.find(([words]) => words.test(name))?.[1];
  return choices?.[0] ?? (byName || (SAMPLES[kind] ?? name));
}

const isSent = ({ kind }: FormField): boolean => kind !== "replacement";

function entryOf(field: FormField): object {
  const { name: key, kind, columns } = field;
  if (kind === "section") return { key, type: kind, show: true };
  if (kind !== "table") return { key, type: kind === "image" ? kind : "text", value: sampleOf(field) };
  const row = Object.fromEntries(columns.filter(isSent).map((one) => [one.name, sampleOf(one)]));
  return { key, type: kind, value: [row] };
}

/** The body of a request for the copy that is deployed, with an entry on each line. */
export async function sampleBodyOf(blobs: Blobs, template: DeployedTemplate): Promise<string> {
  const bytes = await readCopy(blobs, template);
  const { uses, formInputs } = await examine(template.source, bytes);
  const fields = formFields(uses, formInputs).filter(isSent);
  const page = template.kind === "xlsx" ? printingOf(bytes, template.tabs) : {};
  const head = Object.entries({ template_id: template.name, ...page }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},`,
  );
  // A form's field may have room for a single character.
  const fitted = (field: FormField): FormField =>
    template.kind === "pdf" && field.kind === "text" ? { choices: ["X"], ...field } : field;
  const data = fields.map((field) => `    ${JSON.stringify(entryOf(fitted(field)))}`).join(",\n");
  return ["{", ...head, '  "data": [', data, "  ]", "}"].join("\n");
}
