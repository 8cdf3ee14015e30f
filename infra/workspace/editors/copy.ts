import { WaitFailure } from "../../../app/core/failures.ts";
import { CopySpoilt, type GoogleCopy } from "../../../app/core/ports/editors.ts";
import { backoffMs } from "../../../app/core/retries.ts";
import { BeyondApi } from "../../../engine/template/native.ts";
import { ASK_ADMIN } from "../../../schemas/problem.ts";
import { GoogleUnavailable, isRefusal } from "../client/errors.ts";
import type { Google } from "../client/google.ts";
import { lookUp, type Metadata } from "../drive/client.ts";
import { discard } from "../drive/discard.ts";
import { exportAs } from "../drive/download.ts";
import { isStaged, STAGED_FIELDS } from "../drive/staging.ts";
import type { Editor } from "./clients.ts";

/** Google answers some edits with a 500 every time, so waiting for it would be for ever. */
const MAX_COPIES = 4;
/** More tries that each take minutes would leave the step no time for the mirror. */
const SLOW = { ms: 60_000, copies: 2 };

const REPORT = "Run paperline doctor, and report this.";

const keptFailing = (): BeyondApi =>
  new BeyondApi({
    place: "",
    cause: "Google kept failing to fill a copy.",
    fix: "If that happens again, accept or reject the template's suggestions, and run paperline doctor.",
    inConsole: { fix: "If that happens again, accept or reject the template's suggestions." },
  });

const isOutage = (error: unknown): boolean => error instanceof GoogleUnavailable && !error.wasThrottled;

function explainReading(error: unknown): never {
  if (error instanceof WaitFailure && isOutage(error.cause)) throw keptFailing();
  if (!isRefusal(error, 403, 404)) throw error;
  throw new BeyondApi({
    place: "",
    cause: `Google refused to show the copy (${error.answer.status}).`,
    fix: REPORT,
    inConsole: { ...ASK_ADMIN, cause: "Google refused to show the copy." },
  });
}

function explainEditing(error: unknown): never {
  if (!isRefusal(error, 400, 403, 404, 413)) throw error;
  // Google's own words may quote a value, or a picture's signed address.
  const request = /requests\[\d+\]\.\w+/.exec(error.answer.message)?.[0] ?? "the edit";
  const fix = /image/i.test(request) ? "Check that Google can reach the bucket's signed addresses." : REPORT;
  throw new BeyondApi({
    place: "",
    cause: `Google refused ${request} (${error.answer.status}).`,
    fix,
    inConsole: { ...ASK_ADMIN, cause: "Google refused to fill the copy." },
  });
}

export function editable(google: Google, editor: Editor, copy: Metadata): GoogleCopy {
  const { id } = copy;
  const { clock } = google.settings;
  let revisionId: string | undefined;
  return {
    id,
    async read() {
      const structure = await editor.read(google, id).catch(explainReading);
      revisionId = structure.revisionId ?? undefined;
      return structure;
    },
    async edit(requests, spoilt) {
      if (requests.length === 0) return;
      const startedAt = clock.now();
      try {
        await editor.update(google, id, [...requests], revisionId);
      } catch (error) {
        const isStale = isRefusal(error, 400) && /revision/i.test(error.answer.message);
        if (!isStale && !isOutage(error)) explainEditing(error);
        if (spoilt + 1 >= (clock.now() - startedAt > SLOW.ms ? SLOW.copies : MAX_COPIES)) throw keptFailing();
        await clock.sleep(backoffMs(spoilt));
        throw new CopySpoilt();
      }
    },
    exportAs: (format) =>
      exportAs(google, id, format).catch((error) =>
        isRefusal(error) ? explainReading(error) : Promise.reject(error),
      ),
    async discard(mayBeFiled) {
      try {
        const current = mayBeFiled ? await lookUp(google, id, STAGED_FIELDS) : copy;
        if (current && isStaged(current)) await discard(google, current);
      } catch {
        // The sweep of the staging folder removes it.
      }
    },
  };
}
