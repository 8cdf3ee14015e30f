import { DAY_MS } from "../../../schemas/durations.ts";
import { ASK_ADMIN, type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { FormsPort, Watch } from "../../core/ports/forms.ts";

const LIFETIME_MS = 7 * DAY_MS;

const grantFix = (topic: string): string =>
  `Check that ${topic} is in the Cloud project that Paperline signs in with, and that forms-notifications@system.gserviceaccount.com may publish to it.`;

const STOPPED = "The form's notifications have stopped, so responses are found later, by polling.";

const alert = (why: string, fix: string): Problem => ({
  place: "",
  cause: `${STOPPED} ${why}`,
  fix,
  inConsole: { ...ASK_ADMIN, cause: STOPPED },
});

function suspension({ fault, topic }: Watch): Problem {
  if (fault === "access")
    return {
      ...alert("The account has lost access to the form.", "Make it an editor again."),
      inConsole: undefined,
    };
  if (fault === "project")
    return alert("The Cloud project may no longer read the form.", "Run paperline auth login.");
  return alert("Google could not deliver them.", grantFix(topic));
}

/** Expired ones may be listed beside it. */
const newestFor = (topic: string, watches: readonly Watch[]): Watch | undefined =>
  watches.filter((watch) => watch.topic === topic).sort((one, other) => other.expiresAt - one.expiresAt)[0];

/**
 * Sees to it that the form notifies `topic` of responses, and says why if it cannot. Call it at least daily.
 * A passing failure is thrown, since it says nothing about the watch.
 */
export async function keepWatch(
  forms: FormsPort,
  formId: string,
  topic: string,
  now: number,
): Promise<Problem | undefined> {
  let watch: Watch | undefined;
  try {
    watch = newestFor(topic, await forms.watches(formId));
    // Renewing daily leaves six days to spare, and a clock that is far off only renews more often.
    if (watch && !watch.fault && Math.abs(now + LIFETIME_MS - watch.expiresAt) < DAY_MS) return undefined;
    const renewed = watch && (await forms.renewWatch(formId, watch.id));
    if (renewed) return renewed.fault && suspension(renewed);
    // An expired watch may still be listed, and hold the account's one place.
    if (watch) await forms.deleteWatch(formId, watch.id);
    return await create(forms, formId, topic, watch?.id);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const [{ cause, fix }] = error.problems as [Problem];
    return watch?.fault ? suspension(watch) : alert(cause, fix);
  }
}

async function create(
  forms: FormsPort,
  formId: string,
  topic: string,
  expiredId: string | undefined,
): Promise<Problem | undefined> {
  try {
    await forms.createWatch(formId, topic);
    return undefined;
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    // A duplicate has no error of its own. It may be a rival's, or ours from a try whose answer was lost.
    const watches = (await forms.watches(formId)).filter(({ id }) => id !== expiredId);
    const own = newestFor(topic, watches);
    if (own) return own.fault && suspension(own);
    if (!watches[0]) return alert(error.problems[0]?.cause ?? "", grantFix(topic));
    return alert(
      `The account's one watch on this form notifies ${watches[0].topic}.`,
      "Stop what uses that topic, and its watch ends within a week. Or use another account.",
    );
  }
}

/** Leaves a watch that notifies another topic. */
export async function removeWatch(forms: FormsPort, formId: string, topic: string): Promise<void> {
  const watch = newestFor(topic, await forms.watches(formId));
  if (watch) await forms.deleteWatch(formId, watch.id);
}
