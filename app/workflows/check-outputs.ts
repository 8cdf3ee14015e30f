import { needsPdf } from "../../engine/formats/index.ts";
import { type Location, within } from "../../schemas/problem.ts";
import type { PlaceOf } from "../core/key-paths.ts";
import { driveIdOf, NEEDS_DRIVE } from "../core/places.ts";
import type { OutputPorts } from "../core/ports/outputs.ts";
import type { Report } from "../core/report.ts";
import { fontWarnings, formatObstacle, lettersObstacle, ownFontWarnings } from "../documents/obstacles.ts";
import { type CompiledWorkflow, DEFAULT_DESTINATION } from "../entries/workflow.ts";
import { imageFolderIds, settleConverter } from "./needs.ts";

/** Tests whether documents can be made, filed and mailed. */
export async function checkOutputs(
  { version: { settings }, documents, deliveries, fonts }: CompiledWorkflow,
  report: Report,
  placeOf: PlaceOf,
  ports: OutputPorts,
): Promise<void> {
  const printed = documents.filter(({ formats }) => formats.some(needsPdf)).map(({ format }) => format);
  await settleConverter(settings, printed, ports.converter);

  const tested = new Set<string>();
  for (const [index, document] of documents.entries()) {
    const { template, place: inTemplate, content, formats, destination, native } = document;
    const place = (key: string): Location => placeOf("documents", index, key);
    if (!tested.has(destination))
      await report.test(
        destination === DEFAULT_DESTINATION
          ? { ...place("destination"), place: "--dir" }
          : place("destination"),
        () => ports.destination(destination).obstacle(),
      );
    tested.add(destination);
    const takesFonts = settings.converter !== "drive" && !native && ports.converter.fonts?.takesOwn;
    if (!takesFonts && printed.includes(template.format))
      for (const warning of ownFontWarnings(template, fonts)) report.warn(inTemplate, warning);

    if (!formats.every(needsPdf))
      report.problems.push(...(content.leaks ?? []).map((leak) => within(inTemplate, leak)));
    for (const format of formats) {
      if (format === "google" && !driveIdOf(destination))
        report.refuse(place("formats"), {
          cause: "A Google copy can only be made in Drive.",
          ...NEEDS_DRIVE,
        });
      if (needsPdf(format) && (settings.converter === "drive" || native)) continue;
      const obstacle = await formatObstacle(template, format, ports.converter);
      report.refuse(place("formats"), obstacle);
      if (obstacle || format !== formats.find(needsPdf)) continue;
      report.refuse(inTemplate, await lettersObstacle(template, ports.converter, fonts));
      for (const warning of await fontWarnings(template, ports.converter, fonts))
        report.warn(inTemplate, warning);
    }
  }

  for (const [index, id] of imageFolderIds(settings).entries())
    await report.test(placeOf("source", "imageFolders", index), () => ports.imageFolderObstacle(id));
  for (const delivery of deliveries.values()) await delivery.check(report, placeOf, ports);
}
