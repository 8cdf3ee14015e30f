import { basename } from "node:path";
import type { Table } from "../../engine/rows/index.ts";
import { fixAt, mistake } from "../../schemas/problem.ts";
import type { Culture } from "../../schemas/value.ts";
import type { LookupSettings } from "../../schemas/workflow.ts";
import { driveIdOf } from "../core/places.ts";
import { fromDrive, type LoadPorts } from "../documents/drive-templates.ts";
import type { OpenContext } from "../intake/source.ts";

export interface NamedTable {
  /** Names it in messages. */
  title: string;
  table: Table;
}

export type ReadTable = (lookup: LookupSettings, culture: Culture) => Promise<NamedTable>;

/** Reads a lookup's table as it is now: from its own file, or from a tab beside the source's. */
export function tableReader(
  { settings, neighbours, rows }: Pick<OpenContext, "settings" | "neighbours" | "rows">,
  ports: LoadPorts,
): ReadTable {
  async function fileOf(lookup: LookupSettings) {
    const id = driveIdOf(lookup.file);
    if (id) return fromDrive(id, ports);
    // A file of rows is never in Drive, whatever it is called.
    const { file = rows ? undefined : settings.source.file } = lookup;
    if (file !== undefined) return { name: basename(file), bytes: await neighbours.read(file) };
    if (rows) return { name: basename(rows.path), bytes: await rows.read() };
    throw mistake("The source has no tabs.", "Name the table's file, or its address in Drive, under file.", {
      fix: "Upload a table, or use one in Drive.",
    });
  }

  return async (lookup, culture) => {
    const { tab, file, match } = lookup;
    const options = { culture, tab, knownFields: Object.keys(match) };
    const { sheet } = settings.source;
    if (file === undefined && sheet !== undefined)
      return (await import("./sheet-tab.ts")).readSheetTab(await ports.sheets(), sheet, options);
    const { name, bytes } = await fileOf(lookup);
    const { isWorkbook, readRows } = await import("../../engine/rows/index.ts");
    if (tab !== undefined && !isWorkbook(bytes))
      throw mistake(
        `${name} has no tabs.`,
        "Save the table as a file of its own, and give file in place of tab.",
        fixAt("lookups.*.tab", (label) => `Empty ${label}, and upload the table as a file of its own.`),
      );
    return {
      title: tab === undefined ? name : `the tab "${tab}" of ${name}`,
      // A filter that someone left on a price list takes no price out of it.
      table: await readRows(bytes, {
        ...options,
        fileName: name,
        encoding: settings.source.encoding,
        hiddenRows: "run",
        mayUseAll: true,
      }),
    };
  };
}
