import { basename } from "node:path";
import { formatOfName } from "../../engine/formats/index.ts";
import { googleOnlyFormulas, tabNamesOf } from "../../engine/formats/xlsx/operations/index.ts";
import type { Use } from "../../engine/language/findings.ts";
import type { PdfField, PdfLayout } from "../../schemas/pdf-template.ts";
import { type Problem, ProblemError, placed, within } from "../../schemas/problem.ts";
import type { TemplateCopy } from "../../schemas/stored-api.ts";
import { fileBlob } from "../core/blob-keys.ts";
import { hashOfBytes } from "../core/hash.ts";
import type { Blobs } from "../core/ports/blobs.ts";
import type { Spreadsheet } from "../core/ports/sheets.ts";
import { fromDrive, type LoadPorts, type NamedFile } from "../documents/drive-templates.ts";
import type { TemplateSource } from "../documents/open-template.ts";
import { Template } from "../documents/template.ts";

/** Drive and Sheets are the owner's. */
export interface CopyPorts extends LoadPorts {
  blobs: Blobs;
  tabsOf(spreadsheetId: string): Promise<Spreadsheet["tabs"]>;
}

export interface Examined {
  kind: TemplateCopy["kind"];
  uses: readonly Use[];
  /** A PDF form's own. */
  formInputs: readonly PdfField[];
  prefilled: PdfLayout["prefilled"];
  warnings: Problem[];
}

export interface Taken {
  copy: TemplateCopy;
  drive: { driveId: string; driveVersion: string } | undefined;
  warnings: Problem[];
}

/** Throws if no request could fill it. */
export async function examine(name: string, bytes: Uint8Array): Promise<Examined> {
  try {
    const { format: kind, compiled, layout } = await Template.read(bytes, formatOfName(name));
    const { problems, warnings, uses, leaks = [] } = compiled.analyse();
    if (problems.length > 0) throw new ProblemError(problems);
    const all = [...leaks, ...warnings, ...(kind === "xlsx" ? googleOnlyFormulas(bytes) : [])];
    return {
      kind,
      uses,
      formInputs: layout?.fields ?? [],
      prefilled: layout?.prefilled,
      warnings: all.map((warning) => within(name, warning)),
    };
  } catch (error) {
    throw placed(name, error);
  }
}

async function fileOf(ports: CopyPorts, source: TemplateSource): Promise<NamedFile & Pick<Taken, "drive">> {
  if (!("driveId" in source)) return { ...source, drive: undefined };
  try {
    // Before the content, so that an edit in between is noticed later.
    const { id, version } = await (await ports.drive()).files.describe(source.driveId);
    return { ...(await fromDrive(id, ports)), drive: { driveId: id, driveVersion: version } };
  } catch (error) {
    throw placed(source.driveId, error);
  }
}

async function tabsIn(
  { name, bytes, google }: NamedFile,
  { tabsOf }: CopyPorts,
): Promise<TemplateCopy["tabs"]> {
  try {
    const names = tabNamesOf(bytes);
    const gids = google && gidsOf(names, await tabsOf(google.id));
    return names.map((tab, index) => ({ gid: gids?.[index] ?? index, name: tab }));
  } catch (error) {
    throw placed(name, error);
  }
}

/** Stores a file's content as it is now. With `keepsFaulty`, also that of a template that cannot be filled. */
export async function takeCopy(
  ports: CopyPorts,
  source: TemplateSource,
  keepsFaulty = false,
): Promise<Taken> {
  const file = await fileOf(ports, source);
  const { name, bytes, drive } = file;
  let examined: Examined | undefined;
  let kind = formatOfName(name);
  try {
    examined = await examine(name, bytes);
    kind = examined.kind;
  } catch (error) {
    if (!(keepsFaulty && kind && error instanceof ProblemError)) throw error;
  }
  const tabs = examined?.kind === "xlsx" ? await tabsIn(file, ports) : [];
  const digest = hashOfBytes(bytes);
  await ports.blobs.putIfAbsent(fileBlob(digest), bytes);
  const copy = {
    source: drive ? name : basename(name),
    kind,
    digest,
    tabs,
    isBroken: examined ? undefined : (true as const),
  };
  return { copy, drive, warnings: examined?.warnings ?? [] };
}

/** An export drops the characters that Excel forbids. */
const letters = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * The gid of each of an export's tabs. The export keeps the tabs' order, but cuts their names to 31 characters
 * and numbers those that are then alike.
 */
export function gidsOf(exported: readonly string[], tabs: Spreadsheet["tabs"]): number[] {
  const named = exported.flatMap((name) => tabs.find(({ title }) => title === name)?.id ?? []);
  if (named.length === exported.length) return named;
  if (tabs.length === exported.length) return tabs.map(({ id }) => id);

  let rest = tabs;
  return exported.map((name) => {
    const stems = [letters(name), letters(name).replace(/\d+$/, "")];
    const [tab] = [
      ...rest.filter(({ title }) => title === name),
      ...stems.flatMap((stem) => rest.filter(({ title }) => letters(title).startsWith(stem))),
    ];
    if (!tab)
      throw new ProblemError({
        place: `tab ${name}`,
        cause: "The export has this tab, and the spreadsheet has none like it.",
        fix: "Deploy again. If it stays, give the tab a short, plain name.",
      });
    rest = rest.slice(rest.indexOf(tab) + 1);
    return tab.id;
  });
}
