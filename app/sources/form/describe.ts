import { quoteName } from "../../../engine/language/names.ts";
import { addedColumnNamed, findEmail } from "../../../engine/rows/model/forms.ts";
import { looseName } from "../../../engine/values/text.ts";
import { fixAt, type Problem } from "../../../schemas/problem.ts";
import type { FormField } from "../../../schemas/stored-forms.ts";
import type { Form } from "../../core/ports/forms.ts";
import type { Description } from "../../intake/source.ts";

export interface Usage {
  /** The fields at the last poll. */
  before: readonly FormField[];
  knownFields: readonly string[];
  /** Whether the workflow says itself which field holds the respondent's address. */
  namesEmailField: boolean;
}

export function describeForm(form: Form, fields: readonly FormField[], usage: Usage): Description {
  const email = emailFieldOf(form, fields);
  const warnings = [
    usage.namesEmailField ? undefined : addressWarning(form, email),
    stateWarning(form),
    ...movedNames(fields, usage),
  ];
  return {
    title: form.title,
    shape: {
      fields: fields.map(({ name, kind }) => ({
        name,
        fields: [],
        ...(kind === "ticks" && { list: "filled" }),
      })),
    },
    formerTitles: Object.fromEntries([
      ...exportNames(fields, usage.knownFields),
      ...fields.flatMap(({ name, formerNames }) => formerNames.map((former) => [former, name])),
    ]),
    lostFields: fields.filter(({ isLost }) => isLost).map(({ name }) => name),
    timestampField: fields.find(({ kind }) => kind === "timestamp")?.name,
    emailField: email?.name,
    ambiguous: [],
    holdsDates: (field) => fields.some(({ name, kind }) => name === field && kind === "date"),
    claims: [],
    warnings: warnings.flatMap((warning) => (warning ? { place: "", ...warning } : [])),
  };
}

type Warning = Omit<Problem, "place">;

/** The address that Forms collects or, failing that, a question that plainly asks for the respondent's own. */
function emailFieldOf({ addresses }: Form, fields: readonly FormField[]): FormField | undefined {
  const collected = fields.find(({ kind }) => kind === "email");
  if (addresses === "verified" || addresses === "typed") return collected;
  const samples = fields
    .filter(({ kind }) => kind === "text")
    .toSorted((one, other) => Number(!!one.isLost) - Number(!!other.isLost))
    .flatMap((field) => [field.name, ...field.formerNames].map((name) => ({ name, values: [], field })));
  const found = findEmail(samples, undefined);
  return samples.find((sample) => sample === found)?.field ?? collected;
}

/** A template that was written for an export may say `Username`, or `Marca temporal`. */
function exportNames(fields: readonly FormField[], knownFields: readonly string[]): string[][] {
  const taken = new Set(fields.flatMap(({ name, formerNames }) => [name, ...formerNames]).map(looseName));
  return knownFields.flatMap((used) => {
    const kind = taken.has(looseName(used)) ? undefined : addedColumnNamed(used);
    const field = fields.find((one) => one.kind === kind);
    return field ? [[used, field.name]] : [];
  });
}

function addressWarning({ addresses }: Form, email: FormField | undefined): Warning | undefined {
  if (addresses === "verified") return undefined;
  const setting = "In the form's Settings, under Responses, set Collect email addresses to Verified";
  if (addresses === "typed") {
    return {
      cause: "Respondents type in their email address, so it may be mistyped or someone else's.",
      fix: `${setting} if documents are confidential.`,
    };
  }
  const fact = `The form ${addresses === "none" ? "collects" : "seems to collect"} no email address`;
  return {
    cause:
      email?.kind === "text"
        ? `${fact}, so the answer to ${quoteName(email.name)} is taken as the respondent's.`
        : `${fact}, so nothing can be mailed to or shared with a respondent.`,
    fix: `${setting}, or name a question in source.respondentEmail.`,
    inConsole: fixAt("source.respondentEmail", (label) => `${setting}, or choose a question under ${label}.`),
  };
}

function stateWarning({ state }: Form): Warning | undefined {
  if (state === "open") return undefined;
  return state === "closed"
    ? { cause: "The form is not accepting responses.", fix: "If it should, turn that on in its editor." }
    : { cause: "The form is not published, so nobody can respond.", fix: "Publish it in its editor." };
}

/** The one case in which a tag stops following its question. */
function movedNames(fields: readonly FormField[], { before, knownFields }: Usage): Warning[] {
  const used = new Set(knownFields.map(looseName));
  return before.flatMap(({ key, name, formerNames }) => {
    const now = fields.find((field) => field.key === key);
    const moved = [name, ...formerNames].filter(
      (one) => used.has(looseName(one)) && fields.some((field) => field !== now && field.name === one),
    );
    if (!now) return [];
    return moved.map((one) => ({
      cause: `${quoteName(one)} now names another question. The one that had this title is now ${quoteName(now.name)}.`,
      fix: "If the workflow means that one, use its new title.",
    }));
  });
}
