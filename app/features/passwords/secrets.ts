import type { Values } from "../../../engine/language/fill.ts";
import type { Use } from "../../../engine/language/findings.ts";
import { quoteName } from "../../../engine/language/names.ts";
import { label, ProblemError } from "../../../schemas/problem.ts";
import type { Version } from "../../../schemas/stored.ts";
import type { CompiledFormula } from "../../binding/derived.ts";
import type { PlaceOf } from "../../core/key-paths.ts";
import type { Report } from "../../core/report.ts";
import { textOf } from "../../entries/field-text.ts";
import {
  CONCEALED,
  type CompiledDocument,
  type CompiledPassword,
  type Secrets,
} from "../../entries/workflow.ts";
import { masked, mentionsOf, whole } from "./mask.ts";

const shownBy = (uses: readonly Use[]): string[] =>
  uses.flatMap(({ name, kind }) => (kind === "text" ? name : []));

/** The names that these tags show, with all that computed ones are worked out from. */
function namesBehind(uses: readonly Use[], formulas: readonly CompiledFormula[]): Set<string> {
  const names = new Set(shownBy(uses));
  for (const name of names)
    for (const source of shownBy(formulas.find((one) => one.name === name)?.uses ?? [])) names.add(source);
  return names;
}

/** What a password is made from, if all of it is `known`. */
function givenAway(
  { password }: CompiledDocument,
  formulas: readonly CompiledFormula[],
  known: ReadonlySet<string>,
): string | undefined {
  const sources = [...namesBehind(password?.uses ?? [], formulas)].filter(
    (name) => !formulas.some((formula) => formula.name === name),
  );
  return sources.length > 0 && sources.every((name) => known.has(name))
    ? sources.map(quoteName).join(" and ")
    : undefined;
}

function unlessFailing(read: () => string | undefined): string[] {
  try {
    return [read()?.trim() ?? ""].filter(Boolean);
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}

/** Undefined if no document has a password. Comes after names and addresses have been bound to `report`. */
export function bindSecrets(
  { settings, emailField }: Version,
  documents: readonly CompiledDocument[],
  formulas: readonly CompiledFormula[],
  report: Report,
  placeOf: PlaceOf,
): Secrets | undefined {
  const passwords = documents.flatMap(({ password }) => password ?? []);
  if (passwords.length === 0) return undefined;
  const builtins = report.uses.flatMap(({ name, isBuiltin }) => (isBuiltin ? name : []));
  // These stand in the log, and beside the locked file.
  const places = [
    ...documents.flatMap((_, index) => ["fileName", "folder"].map((key) => placeOf("documents", index, key))),
    ...settings.emails.flatMap((_, index) => ["to", "cc", "bcc"].map((key) => placeOf("emails", index, key))),
  ];
  const named = report.uses.filter(({ place }) => places.some((start) => place.startsWith(start.place)));
  const known = new Set([...namesBehind(named, formulas), ...builtins, emailField ?? ""]);
  for (const [index, document] of documents.entries()) {
    const given = givenAway(document, formulas, known);
    if (given)
      report.refuse(placeOf("documents", index, "password"), {
        cause: `The password comes from ${given}, which the name of a file or folder, an address or the log would give away.`,
        fix: "Make it from a field that is not in fileName, folder or a mail's addresses.",
        inConsole: {
          fix: `Make it from a field that is not in ${label("documents.*.fileName")}, ${label("documents.*.folder")} or a mail's addresses.`,
        },
      });
  }

  const sources = namesBehind(
    passwords.flatMap(({ uses }) => uses),
    formulas,
  );
  for (const name of builtins) sources.delete(name);
  const derived = formulas.filter(({ uses }) =>
    [...namesBehind(uses, formulas)].some((name) => sources.has(name)),
  );
  const fields = new Set([...sources, ...derived.map(({ name }) => name)]);
  // Within a repeat, a tag names a field without its list.
  const tagged = new Set([...fields].flatMap((name) => [name, name.slice(name.indexOf(".") + 1)]));
  const mask: Values["mask"] = (path) => (tagged.has(path.join(".")) ? { text: CONCEALED } : undefined);

  const filled = (some: readonly CompiledPassword[], values: Values): string[] =>
    some.flatMap((password) => unlessFailing(() => password.of(values)));
  const mentionsIn = (values: Values): string[] =>
    [
      ...filled(passwords, values),
      ...[...sources].flatMap((name) => unlessFailing(() => textOf(values, name))),
    ]
      .sort((one, other) => other.length - one.length)
      .flatMap(mentionsOf);
  // No tag shows one of these, so it would have been typed into the text.
  const fixed = passwords.filter(({ uses }) => shownBy(uses).length === 0);
  return {
    has: (field) => fields.has(field),
    conceal: (text, values) => masked(text, mentionsIn(values)),
    renderConcealed: (render, values) =>
      masked(render({ ...values, mask }), [...mentionsIn(values), ...filled(fixed, values).map(whole)]),
  };
}
