import { faultAt, fixAt, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Version } from "../../schemas/stored.ts";
import type { DocumentSettings } from "../../schemas/workflow.ts";
import { fieldNamed } from "../binding/fields.ts";
import { Report } from "../core/report.ts";
import { emailIdsAfter } from "../deliveries/email/ids.ts";
import type { IntakePorts } from "../entries/ports.ts";
import type { LookUp } from "../entries/records.ts";
import type { CompiledWorkflow } from "../entries/workflow.ts";
import { openLookups } from "../lookups/open.ts";
import { compileWorkflow } from "./compile.ts";
import type { LoadedWorkflow } from "./load.ts";
import { isNative } from "./needs.ts";

export interface RenewOptions {
  load(file: string): Promise<LoadedWorkflow>;
  /** The full path of a stored workflow's file, if it is still there. */
  locate(file: string): string | undefined;
  /** A server for the mails that are still to go. */
  smtp: string | undefined;
  warn(warning: Problem): void;
  /** Set where nothing but today's templates will do, and every document is planned anew. */
  isRemake?: boolean | undefined;
}

/** Gives each stored version its successor: the workflow's file as it is now, held against the same fields. */
export function renewalFromFiles(ports: IntakePorts, options: RenewOptions): Renewal {
  const renewed = new Map<string, Promise<Renewed | undefined>>();
  return (versionId) => {
    const successor = renewed.get(versionId) ?? renew(ports, versionId, options);
    renewed.set(versionId, successor);
    return successor;
  };
}

async function renew(
  { store, versions }: IntakePorts,
  versionId: string,
  options: RenewOptions,
): Promise<Renewed | undefined> {
  const old = await versions.get(versionId);
  const workflow = await store.get("workflows", old.version.workflowId);
  const { smtp } = options;
  const noteDelivery = (delivery: Version["delivery"]): Promise<void> =>
    store.transact(async (transaction) => {
      const stored = await transaction.get("workflows", old.version.workflowId);
      if (stored) transaction.set("workflows", stored.id, { ...stored, smtp: smtp ?? stored.smtp, delivery });
    });
  if (smtp) await noteDelivery("smtp");
  const file = options.locate(workflow?.file ?? "");
  const keepOld = (cause: string): undefined => {
    if (options.isRemake)
      throw new ProblemError({
        place: old.version.name,
        cause,
        fix: "Nothing was made again. Put that right first.",
      });
    options.warn({
      place: old.version.name,
      cause: `${cause} Its entries are retried with the templates that they first had.`,
      fix: "",
    });
    return undefined;
  };
  if (!file) return keepOld("The workflow's file is no longer where it was.");

  const loaded = await options.load(file);
  const { shape, emailField, settings: before } = old.version;
  const { name, settings, files } = loaded.version;
  const named = loaded.version.settings.source.respondentEmail;
  const respondent = named === undefined ? emailField : fieldNamed(named, shape);
  if (typeof respondent === "object")
    throw new ProblemError(faultAt(loaded.placeOf("source", "respondentEmail"), respondent));
  const version: Version = {
    ...old.version,
    name,
    files,
    // What the source or the check supplied still holds.
    settings: {
      ...settings,
      locale: settings.locale ?? before.locale,
      timeZone: settings.timeZone ?? before.timeZone,
      converter: settings.converter === "auto" ? before.converter : settings.converter,
      documents: settings.documents.map((document) =>
        before.documents.some((one) => one.id === document.id && isNative(one, old.version))
          ? document
          : mirrored(document, files),
      ),
    },
    lookups: loaded.version.lookups,
    computed: loaded.version.computed,
    emailField: respondent,
    emailIds: emailIdsAfter(old.version, settings.emails),
    delivery: smtp ? "smtp" : settings.mailer === "auto" ? old.version.delivery : loaded.version.delivery,
  };
  if (!smtp && settings.mailer !== "auto") await noteDelivery(version.delivery);
  const report = new Report();
  // The workbook that --rows named is not at hand, so what was looked up stays as it is.
  const isOfRows = old.version.lookups?.some((lookup) => lookup.isOfRows);
  const tables = isOfRows ? undefined : await openLookups(loaded, version, report);
  report.throwIfRefused();
  version.lookups = (tables ?? old.version).lookups;
  if (isOfRows && !options.isRemake) {
    options.warn({
      place: name,
      cause: "Its lookups were not done again, since their tables came with --rows.",
      fix: "If you have corrected a table, run it again with --rows.",
      inConsole: {
        cause: "Its lookups were not done again, since the workflow does not have their tables.",
        ...fixAt("lookups", (label) => `Upload them under ${label}.`),
      },
    });
  }
  const compiled = await compileWorkflow(version, { files: loaded.files, report, placeOf: loaded.placeOf });
  if (report.problems.length > 0)
    return keepOld(`The workflow's file no longer fits their fields (${report.problems[0]?.cause}).`);
  if (!options.isRemake && !partsOf(old).every((part) => partsOf(compiled).includes(part)))
    return keepOld("The workflow has lost one of its documents or emails.");
  const saved = await versions.get((await versions.save(version, loaded.files)).id);
  return { ...saved, lookUp: tables?.lookUpWith(compiled.derived.lookups) };
}

const mirrored = (document: DocumentSettings, files: Version["files"]): DocumentSettings =>
  isNative(document, { files }) ? { ...document, engine: "office" } : document;

const partsOf = ({ documents, version }: CompiledWorkflow): string[] => [
  ...documents.map(({ id, template }) => `${id}.${template.format}`),
  ...version.emailIds,
];

/** The version that stands for a stored one now, so that a corrected template takes effect. */
export type Renewal = (versionId: string) => Promise<Renewed | undefined>;

/** With its lookups' tables as they are now. */
export type Renewed = CompiledWorkflow & { lookUp?: LookUp | undefined };
