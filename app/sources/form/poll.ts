import { cultureOf } from "../../../schemas/culture.ts";
import type { Version } from "../../../schemas/stored.ts";
import type { FormField, FormProgress } from "../../../schemas/stored-forms.ts";
import { idOf } from "../../core/hash.ts";
import { batchesOf } from "../../core/paging.ts";
import type { Form, FormsPort } from "../../core/ports/forms.ts";
import type { IntakePorts } from "../../entries/ports.ts";
import { takeIn } from "../../intake/arrivals.ts";
import { Known } from "../../intake/known.ts";
import type { Arrival, Polled, PollOptions } from "../../intake/source.ts";
import { advanced, listingStart } from "./cursor.ts";
import { hashOf } from "./edits.ts";
import { columnsOf } from "./fields.ts";
import { type Fresh, sift } from "./sift.ts";
import { changeState, isSame, stateId } from "./state.ts";
import { firstSubmission, isAfter, latest } from "./times.ts";
import { valuesOf } from "./values.ts";

export interface OpenedForm {
  forms: FormsPort;
  formId: string;
  form: Form;
  fields: FormField[];
  /** The stored fields that `fields` were derived from. */
  before: readonly FormField[];
}

/**
 *     list every page ─► settle what is "earlier" ─► check the questions ─► take in ─► move the cursor
 *
 * After a failure at any point, the next poll lists the same again, and markers keep out what was stored.
 */
export async function pollForm(
  opened: OpenedForm,
  ports: IntakePorts,
  version: Version,
  options: PollOptions,
): Promise<Polled> {
  const { forms, formId, fields, before } = opened;
  const { store, clock } = ports;
  const id = stateId(version.workflowId, formId);
  // Fields that someone has stored since this was opened may be the newer ones.
  const state = await changeState(store, id, (stored) =>
    isSame(stored.fields, before) ? { fields } : undefined,
  );

  const startedAt = clock.now();
  if (!state.progress) await changeState(store, id, ({ firstAttemptAt = startedAt }) => ({ firstAttemptAt }));
  const since = options.backfill ? undefined : listingStart(state.progress, startedAt);
  const {
    fresh,
    newest,
    known: ids,
  } = await sift(ports, forms.responses(formId, since), (response) =>
    idOf(version.workflowId, "response", formId, response.id),
  );
  const known = new Known(ports);
  for (const batch of batchesOf(options.skipsCounts ? [] : ids))
    for (const entry of await store.getMany("generations", batch)) known.add(entry);
  const endedAt = clock.now();

  // The first listing draws the line by Google's own times, whatever this machine's clock says. If an
  // attempt has failed before, that clock is all that tells which responses have come since.
  const meantAt = options.since ?? state.firstAttemptAt;
  const attempted = meantAt === undefined ? undefined : new Date(meantAt).toISOString();
  const earlierUpTo = newest && attempted && isAfter(newest, attempted) ? attempted : newest;
  const first: FormProgress = { earlierUpTo, earlierCount: fresh.length };
  let progress =
    state.progress ??
    (await changeState(store, id, (stored) => ({ progress: stored.progress ?? first }))).progress ??
    first;
  const isEarlier = ({ marker, response }: Fresh): boolean =>
    !marker && !isAfter(firstSubmission(response), progress.earlierUpTo);
  if (options.backfill) {
    options.onBackfill(fresh.filter(isEarlier).length);
    // Stored first, so that any later poll finishes a backfill that is cut short.
    progress = { earlierCount: 0 };
    await changeState(store, id, () => ({ progress }));
  }
  const earlier = fresh.filter(isEarlier);
  const wanted = fresh.filter((one) => !isEarlier(one));
  const earlierCount = since === undefined ? earlier.length : progress.earlierCount;
  const polled = (): Polled => ({ ...known.counts, earlier: earlierCount });

  if (wanted.length > 0 && (await hasOtherQuestions(opened))) {
    const cause = "The form's questions changed while it was being read, so its new responses were left.";
    options.warn({ place: "", cause, fix: "The next run takes them in." });
    return { ...polled(), isOutdated: true };
  }
  warnOfEdits(earlier, progress, options);
  let taken = 0;
  for (const batch of batchesOf(wanted)) {
    const arrivals = batch.map((one) => arrivalOf(one, opened, version));
    taken += (await takeIn(ports, version, arrivals, endedAt, known)).length;
  }
  // A rival poll stored the others, but perhaps as they were before an edit.
  if (taken < wanted.length) return polled();

  const listing = {
    startedAt,
    endedAt,
    newest,
    isFullPass: since === undefined,
    earlierCount: earlier.length,
  };
  await changeState(store, id, ({ progress: stored }) =>
    // A backfill that has begun meanwhile needs its own full pass.
    stored && stored.earlierUpTo === progress.earlierUpTo
      ? { progress: advanced(stored, listing) }
      : undefined,
  );
  return polled();
}

/** Asked after the listing. Frozen with stale fields, a new answer would be dropped and a deleted one blank. */
async function hasOtherQuestions({ forms, formId, form }: OpenedForm): Promise<boolean> {
  const questions = (one: Form): string[] =>
    columnsOf(one)
      .map(({ key, kind }) => `${key} ${kind}`)
      .sort();
  return !isSame(questions(await forms.form(formId)), questions(form));
}

/** Correcting last year's response must not mail a ticket for it, but nor should the edit pass unnoticed. */
function warnOfEdits(earlier: readonly Fresh[], progress: FormProgress, { warn }: PollOptions): void {
  const seenUpTo = latest(progress.cursor, progress.earlierUpTo);
  const count = earlier.filter(({ response }) => isAfter(response.submittedAt, seenUpTo)).length;
  if (count === 0) return;
  warn({
    place: "",
    cause: `${count} of the responses from before this workflow ${count === 1 ? "was" : "were"} edited, and did not run.`,
    fix: "To run all the earlier responses, add --backfill.",
    inConsole: { fix: "To run them all, choose “Run earlier responses”." },
  });
}

function arrivalOf(
  { response, ...identity }: Fresh,
  { form, fields }: OpenedForm,
  { settings, timestampField }: Version,
): Arrival {
  return {
    ...identity,
    incidental: timestampField,
    digest: hashOf(response),
    responseId: response.id,
    fields: valuesOf(response, fields, form.points, cultureOf(settings)),
    origin: `${form.title}, response ${response.id}`,
    submittedAt: Date.parse(response.submittedAt),
  };
}
