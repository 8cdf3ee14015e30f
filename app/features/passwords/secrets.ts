import type { Use } from "../../../engine/language/findings.ts";
import { quoteName } from "../../../engine/language/names.ts";
import { fixAt, label, ProblemError } from "../../../schemas/problem.ts";
import type { CompiledFormula } from "../../binding/derived.ts";
import type { PlaceOf } from "../../core/key-paths.ts";
import type { Report } from "../../core/report.ts";
import { textOf } from "../../entries/field-text.ts";
import { CONCEALED, type CompiledDocument, type Secrets } from "../../entries/workflow.ts";

/** A shorter text is found in too much else, such as a row's number. */
const SHORTEST = 3;

/** The fields that these tags show, with all that computed ones are worked out from. */
function fieldsBehind(uses: readonly Use[], formulas: readonly CompiledFormula[]): Set<string> {
  const shown = (some: readonly Use[]): string[] =>
    some.flatMap(({ name, kind, isBuiltin }) => (kind === "text" && !isBuiltin ? name : []));
  const names = new Set(shown(uses));
  for (const name of names)
    for (const source of shown(formulas.find((one) => one.name === name)?.uses ?? [])) names.add(source);
  return names;
}

/** The password's fields, if names show them all. A file's name stands in the log, and beside the locked file. */
function givenAway(
  { password }: CompiledDocument,
  formulas: readonly CompiledFormula[],
  named: readonly Use[],
): string | undefined {
  const inNames = fieldsBehind(named, formulas);
  const sources = [...fieldsBehind(password?.uses ?? [], formulas)].filter(
    (name) => !formulas.some((formula) => formula.name === name),
  );
  return sources.length > 0 && sources.every((name) => inNames.has(name))
    ? sources.map(quoteName).join(" and ")
    : undefined;
}

function unlessFailing(read: () => string | undefined): string[] {
  try {
    return [read()?.trim() ?? ""];
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}

/** Undefined if no document has a password. Comes after the documents' names have been bound to `report`. */
export function bindSecrets(
  documents: readonly CompiledDocument[],
  formulas: readonly CompiledFormula[],
  report: Report,
  placeOf: PlaceOf,
): Secrets | undefined {
  const passwords = documents.flatMap(({ password }) => password ?? []);
  if (passwords.length === 0) return undefined;
  const places = [...documents.keys()].flatMap((index) =>
    ["fileName", "folder"].map((key) => placeOf("documents", index, key).place),
  );
  const named = report.uses.filter(({ place }) => places.some((start) => place.startsWith(start)));
  for (const [index, document] of documents.entries()) {
    const given = givenAway(document, formulas, named);
    if (given)
      report.refuse(placeOf("documents", index, "password"), {
        cause: `The password comes from ${given}, which the name of a file or folder would give away.`,
        fix: "Take it out of fileName and folder, or make the password from another field.",
        inConsole: fixAt(
          "documents.*.fileName",
          (name) =>
            `Take it out of ${name} and ${label("documents.*.folder")}, or make the password from another field.`,
        ),
      });
  }

  const fields = fieldsBehind(
    passwords.flatMap(({ uses }) => uses),
    formulas,
  );
  return {
    has: (field) => fields.has(field),
    conceal: (text, values) =>
      [
        ...passwords.flatMap((password) => unlessFailing(() => password.of(values))),
        ...[...fields].flatMap((name) => unlessFailing(() => textOf(values, name))),
      ]
        .filter(({ length }) => length >= SHORTEST)
        .sort((one, other) => other.length - one.length)
        .reduce((rest, secret) => rest.replaceAll(secret, CONCEALED), text),
  };
}
