import { BeyondApi } from "../../engine/template/native.ts";
import { describeProblem, fixAt, type Problem } from "../../schemas/problem.ts";
import type { Report } from "../core/report.ts";
import type { NativeReading } from "../documents/drive-templates.ts";
import { describeLosses, type EngineChoice, nativeObstacles, unreadable } from "../documents/engines.ts";
import type { CompiledDocument, CompiledWorkflow } from "../entries/workflow.ts";
import type { LoadedWorkflow } from "./load.ts";

export type DocumentEngine = EngineChoice & { document: string };

/** Settles the engine of each Google template. Where `auto` must take the mirror, the settings say `office` from then on. */
export async function chooseEngines(
  { version, documents }: CompiledWorkflow,
  { natives, placeOf }: LoadedWorkflow,
  hasPictureHost: boolean,
  report: Report,
): Promise<DocumentEngine[]> {
  const choices: DocumentEngine[] = [];
  for (const [index, settings] of version.settings.documents.entries()) {
    const document = documents[index] as CompiledDocument;
    if (!version.files.some(({ path, googleId }) => googleId && path === settings.template)) continue;
    const reading = document.native && natives.get(settings.template);
    if (!reading) {
      const reasons = [
        { ...placeOf("documents", index, "engine"), cause: "The workflow asks for it.", fix: "" },
      ];
      choices.push({ document: document.id, name: "office", reasons, mayLose: undefined });
      continue;
    }
    const choice = await choose(document, reading, hasPictureHost, report);
    choices.push({ document: document.id, ...choice });
    if (choice.name === "native") continue;
    settings.engine = "office";
    document.native = undefined;
    report.warn(document.place, {
      cause: `It is merged through its Office export. ${describeProblem(choice.reasons[0] as Problem)} ${describeLosses(choice)}`,
      fix: "To accept that, set engine: office.",
      inConsole: fixAt(
        "documents.*.engine",
        (label) => `To accept that, set ${label} to “As an Office file”.`,
      ),
    });
  }
  return choices;
}

async function choose(
  { native, template, place, content, formats }: CompiledDocument,
  reading: NativeReading,
  hasPictureHost: boolean,
  report: Report,
): Promise<EngineChoice> {
  if ("obstacle" in reading)
    return { name: "office", reasons: [{ place: "", ...reading.obstacle }], mayLose: undefined };
  const { bindNative } = await import("../documents/native.ts");
  // A mistake that the mirror has too has been named.
  const isSpoilt = report.problems.length > 0;
  const bound =
    native &&
    (await bindNative(reading.structure, template.format, native.options).catch((error) =>
      error instanceof BeyondApi ? error : isSpoilt ? undefined : report.caught(place, error),
    ));
  if (bound instanceof BeyondApi) return unreadable(bound);
  if (!bound || isSpoilt) return { name: "native", reasons: [], mayLose: undefined };
  const warnings = bound.warnings.filter(
    ({ cause }) => !content.warnings.some((other) => other.cause === cause),
  );
  report.note(place, { ...bound, warnings });
  const reasons = [
    ...nativeObstacles(bound, content, hasPictureHost),
    ...(content.keptByCopy?.(formats.every((format) => format === "pdf")) ?? []),
  ];
  return { name: reasons.length > 0 ? "office" : "native", reasons, mayLose: bound.mirrorLosses };
}
