import { ProblemError } from "../../../schemas/problem.ts";
import { maySee } from "../../core/access.ts";
import { Report } from "../../core/report.ts";
import { isFollowed } from "../../sources/index.ts";
import { bindWorkflow, type CheckedWorkflow } from "../../workflows/check.ts";
import { checkOutputs } from "../../workflows/check-outputs.ts";
import { refuseTakenClaims } from "../../workflows/intake.ts";
import { pdfWaysOf } from "../../workflows/pdf-ways.ts";
import { listed } from "../../workflows/roster.ts";
import type { Session } from "../session/operation.ts";
import type { Start } from "../session/workflow-ports.ts";
import { accessViolations, viewingAccount } from "./access.ts";
import type { DraftCheck, FieldChoice, Input } from "./contract.ts";
import {
  type OpenDraft,
  type OpenSource,
  openDraft,
  openSourceOf,
  sourceAlone,
  workflowOfDraft,
} from "./draft.ts";
import { addedChoices, builtinChoices, choicesIn, choicesOf, tagsOf } from "./fields.ts";
import { findingsOf } from "./findings.ts";
import { formMatchesOf } from "./pages.ts";

export interface Examination {
  check: DraftCheck;
  /** Set if nothing is wrong. */
  start: Start | undefined;
}

const sourceChoices = ({ source }: OpenSource): FieldChoice[] => [
  ...choicesIn(source.description.shape, () => "source"),
  ...builtinChoices([]),
];

/** Holds a draft against all that it uses, as its owner, and tells as much as can be told despite its mistakes. */
export async function examineDraft(draft: OpenDraft): Promise<Examination> {
  const { id, owner, session } = draft;
  const { store, workflows } = session.ports;
  const report = new Report();
  const denials = await accessViolations(draft);
  const check: DraftCheck = {
    isReady: false,
    findings: denials,
    tags: [],
    engines: [],
    fields: [],
    documentIds: [],
    forms: [],
  };
  const note = (error: unknown): undefined => report.caught("", error);
  let hasTriedSource = false;
  /** Set if the source has opened, and the workflow could not be held against it. */
  let unbound: OpenSource | undefined;

  async function asOwner(): Promise<Start> {
    const account = workflows.accountOf(owner);
    const loaded = await account.load(workflowOfDraft(draft));
    const { settings } = loaded.version;
    check.documentIds = settings.documents.map((document) => document.id);
    hasTriedSource = true;
    const opened = await openSourceOf(draft, account, loaded);
    const { source } = opened;
    const records = source.description;
    unbound = opened;
    const outputs = account.outputs(settings);
    const { compiled, engines, lookUp } = await bindWorkflow(loaded, records, outputs.hasPictureHost, report);
    unbound = undefined;
    check.fields = choicesOf(compiled);
    check.forms = compiled.documents.map(formMatchesOf);
    check.tags = await tagsOf(loaded, compiled);
    check.engines = engines.map(({ document, name, reasons }) => ({
      document: check.documentIds.indexOf(document),
      name,
      reasons: [...reasons],
    }));
    await checkOutputs(compiled, report, loaded.placeOf, outputs);
    const checked: CheckedWorkflow = {
      ...loaded,
      version: compiled.version,
      uses: compiled.uses,
      engines,
      pdfWays: () => pdfWaysOf(compiled, outputs.converter),
      lookUp,
      warnings: report.warnings,
    };
    await refuseTakenClaims(store, checked, records.claims, id, {
      stillExists: workflows.repository.stillExists,
      async mayName(otherId) {
        const other = await listed(store, otherId);
        return !!other && maySee(session.actor, other);
      },
    });
    if (!isFollowed(settings) && settings.schedule !== undefined && session.ports.runtime === "cloud") {
      const cause = "Uploaded rows run when they are uploaded, not on a schedule.";
      throw new ProblemError({
        ...loaded.placeOf("schedule"),
        cause,
        fix: "Remove the schedule, or use a Google sheet.",
      });
    }
    return { id, checked, source };
  }

  async function sourceAnyhow(): Promise<void> {
    const account = viewingAccount(draft);
    unbound = await openSourceOf(draft, account, await account.load(sourceAlone(draft)));
  }

  const start = denials.length === 0 ? await asOwner().catch(note) : undefined;
  if (!hasTriedSource && !denials.some(({ path }) => path[0] === "source")) await sourceAnyhow().catch(note);
  if (unbound) {
    const mayRead = !denials.some(({ path }) => path[0] === "lookups");
    const added = mayRead && (await addedChoices(draft.outline.values, unbound.loaded).catch(note));
    check.fields = [...sourceChoices(unbound), ...(added || [])];
  }
  const errors = [...denials, ...findingsOf(report.problems, "error")];
  // The source alone would repeat its findings.
  const all = [...errors, ...findingsOf(report.warnings, "warning")];
  check.findings = [...new Map(all.map((finding) => [JSON.stringify(finding), finding])).values()];
  check.isReady = errors.length === 0;
  return { check, start: check.isReady ? start : undefined };
}

export const checkDraft = async (session: Session, { draft }: Input<"checkDraft">): Promise<DraftCheck> =>
  (await examineDraft(await openDraft(session, draft))).check;
