import { fixAt, ProblemError } from "../../../schemas/problem.ts";
import type { Workflow } from "../../../schemas/workflow.ts";
import type { FormsPort } from "../../core/ports/forms.ts";
import type { Source, SourceContext } from "../../intake/source.ts";
import { describeForm } from "./describe.ts";
import { fieldsOf } from "./fields.ts";
import { formIdIn } from "./link.ts";
import { pollForm } from "./poll.ts";
import { samplesOfForm } from "./samples.ts";
import { stateId } from "./state.ts";

/** Reads a form's questions, and binds them by id to the fields that the workflow has seen before. */
export async function openForm(
  forms: FormsPort,
  source: Workflow["source"],
  { stored, knownFields }: SourceContext,
): Promise<Source> {
  if (source.groupBy) {
    throw new ProblemError({
      place: "",
      cause: "A form's responses cannot be grouped, since nothing says when a group is complete.",
      fix: "Remove source.groupBy, or name the form's response sheet in source.sheet and mark its rows.",
      inConsole: fixAt(
        "source.groupBy.field",
        (label) => `Use the form's response sheet as the source, where ${label} can be set.`,
      ),
    });
  }
  const formId = formIdIn(source.form ?? "");
  const before = (await stored?.store.get("forms", stateId(stored.workflowId, formId)))?.fields ?? [];
  const form = await forms.form(formId);
  const fields = fieldsOf(form, before);
  const namesEmailField = source.respondentEmail !== undefined;
  return {
    description: describeForm(form, fields, { before, knownFields, namesEmailField }),
    samples: (culture) => samplesOfForm({ forms, formId, form, fields, before }, culture),
    poll: (ports, { version }, options) =>
      pollForm({ forms, formId, form, fields, before }, ports, version, options),
  };
}
