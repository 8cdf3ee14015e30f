import type { forms_v1 } from "googleapis/build/src/apis/forms/v1.js";
import type { FormsPort, Watch } from "../../../app/core/ports/forms.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import { lazily } from "../../lazily.ts";
import { ignoring, isRefusal } from "../client/errors.ts";
import type { Google, RequestOptions } from "../client/google.ts";
import { readForm, readResponse, readWatch } from "./payloads.ts";

/** A fifth of Google's default, so that a page of long answers still arrives within the time limit. */
const PAGE_SIZE = 1000;

const formsClient = lazily(
  async () => (await import("googleapis/build/src/apis/forms/index.js")).forms("v1").forms,
);

function explainAccess(error: unknown): never {
  if (!isRefusal(error, 403, 404)) throw error;
  const problem = {
    place: "",
    cause: `The form does not exist, or the signed-in account cannot edit it (${error.answer.status}).`,
    fix: "Copy the address from the form's editor, and add the account to its editors.",
    inConsole: { cause: "The form does not exist, or the signed-in account cannot edit it." },
  };
  throw new ProblemError(problem, { cause: error });
}

export function formsApi(google: Google): FormsPort {
  async function call<T>(
    method: string,
    request: (forms: forms_v1.Resource$Forms, options: RequestOptions) => Promise<{ data: T }>,
  ): Promise<T> {
    const forms = await formsClient();
    return google.call(`forms.forms.${method}`, (options) => request(forms, options));
  }

  async function watches(formId: string): Promise<Watch[]> {
    const listed = await call("watches.list", (forms, options) =>
      forms.watches.list({ formId }, options),
    ).catch(explainAccess);
    return (listed.watches ?? []).filter(({ eventType }) => eventType === "RESPONSES").map(readWatch);
  }

  return {
    form: (formId) =>
      call("get", (forms, options) => forms.get({ formId }, options)).then(readForm, explainAccess),

    async *responses(formId, since) {
      const query = { formId, pageSize: PAGE_SIZE, ...(since && { filter: `timestamp >= ${since}` }) };
      let pageToken: string | null | undefined;
      do {
        const parameters = { ...query, ...(pageToken && { pageToken }) };
        const page = await call("responses.list", (forms, options) =>
          forms.responses.list(parameters, options),
        ).catch(explainAccess);
        yield (page.responses ?? []).map(readResponse);
        pageToken = page.nextPageToken;
      } while (pageToken);
    },

    watches,

    async createWatch(formId, topicName) {
      const requestBody = { watch: { target: { topic: { topicName } }, eventType: "RESPONSES" } };
      await call("watches.create", (forms, options) =>
        forms.watches.create({ formId, requestBody }, options),
      );
    },

    renewWatch: (formId, watchId) =>
      call("watches.renew", (forms, options) =>
        forms.watches.renew({ formId, watchId, requestBody: {} }, options),
      ).then(readWatch, ignoring(404)),

    async deleteWatch(formId, watchId) {
      try {
        await call("watches.delete", (forms, options) => forms.watches.delete({ formId, watchId }, options));
      } catch (error) {
        // Deleting twice is reported to give 403. So does a lack of access, but then listing fails too.
        if (isRefusal(error, 403)) await watches(formId);
        else if (!isRefusal(error, 404)) throw error;
      }
    },
  };
}
