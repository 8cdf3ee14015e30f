import { driveIdOf } from "../../../app/core/places.ts";
import type { Converter } from "../../../app/core/ports/converter.ts";
import type { GoogleNeeds } from "../../../app/core/scopes.ts";
import { mayNeedConverter, usesGoogle } from "../../../app/workflows/needs.ts";
import { readWorkflow, type WorkflowFile } from "../../../app/workflows/read.ts";
import { googleIdIn } from "../../../schemas/google-links.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { systemClock } from "../../local/system-clock.ts";
import { type DoctorOptions, diagnose } from "../../workspace/doctor/index.ts";
import type { Diagnosis } from "../../workspace/doctor/support/checklist.ts";
import type { Uses } from "../../workspace/doctor/support/context.ts";
import { withConverter } from "./converter.ts";
import { Machine } from "./machine.ts";
import { needsOfFile } from "./needs.ts";

export const diagnoseLocally = (
  files: readonly string[],
  options: Partial<DoctorOptions> = {},
): Promise<Diagnosis> =>
  withConverter(async (converter) => {
    const uses = files.length > 0 ? await usesOfFiles(files, converter) : undefined;
    const { env = process.env } = options;
    const pictureHost =
      new Machine({ dir: ".", env }, converter).pictureHost ??
      "It needs PAPERLINE_PICTURE_BUCKET. Without it, a template with pictures is merged through its Office export.";
    return diagnose({ uses, converter, env, pictureHost, clock: systemClock, ...options });
  });

export async function usesOfFiles(files: readonly string[], converter: Converter): Promise<Uses> {
  const { disk } = new Machine({ dir: "." }, converter);
  const workflows = await Promise.all(files.map((file) => readWorkflow(file, disk)));
  const documents = workflows.flatMap(({ settings }) => settings.documents);
  const distinct = (ids: (string | undefined)[]): string[] => [...new Set(ids.flatMap((id) => id ?? []))];
  const converting = workflows
    .map(({ settings }) => settings)
    .filter((one) => one.converter !== "drive" && one.documents.some(mayNeedConverter));
  const hasNoOther = converting.some((one) => one.converter === "libreoffice" || !usesGoogle(one));
  return {
    needs: together(await Promise.all(files.map(needsOfFile))),
    forms: distinct(workflows.map((workflow) => sourceId(workflow, "form"))),
    sheets: distinct(workflows.map((workflow) => sourceId(workflow, "sheet"))),
    templates: distinct(documents.map(({ template }) => driveIdOf(template))),
    autoTemplates: distinct(
      documents.filter(({ engine }) => engine === "auto").map(({ template }) => driveIdOf(template)),
    ),
    destinations: distinct(documents.map(({ destination }) => driveIdOf(destination))),
    libreOffice: hasNoOther ? "needed" : converting.length > 0 ? "preferred" : "unused",
  };
}

const together = (all: GoogleNeeds[]): GoogleNeeds => ({
  form: all.some(({ form }) => form),
  sheet: all.some(({ sheet }) => sheet),
  drive: (["write", "read"] as const).find((level) => all.some(({ drive }) => drive === level)) ?? "none",
  gmail: all.some(({ gmail }) => gmail),
});

function sourceId({ settings, placeOf }: WorkflowFile, key: "form" | "sheet"): string | undefined {
  const written = settings.source[key];
  const id = written && googleIdIn(written);
  if (!written || id) return id;
  throw new ProblemError({
    ...placeOf("source", key),
    cause: `It is not the address at which a ${key} is edited.`,
    fix: `Open the ${key} for editing, and copy the address from the browser.`,
  });
}
