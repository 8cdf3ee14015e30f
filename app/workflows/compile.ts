import { basename } from "node:path";
import { FILE_FORMATS, formatOfName } from "../../engine/formats/index.ts";
import { requireSomeField } from "../../engine/language/all-blank.ts";
import { emailBuiltins, RECORD_BUILTINS } from "../../engine/language/builtins.ts";
import { quoteName } from "../../engine/language/names.ts";
import { ANY_NAME, type Vocabulary, vocabularyOf } from "../../engine/language/vocabulary.ts";
import { bindCondition } from "../../engine/language/when.ts";
import { folderNames, namePiece, safeName } from "../../engine/text/file-names.ts";
import { cultureOf } from "../../schemas/culture.ts";
import { ProblemError } from "../../schemas/problem.ts";
import type { Shape } from "../../schemas/shape.ts";
import type { Version } from "../../schemas/stored.ts";
import type { DocumentSettings } from "../../schemas/workflow.ts";
import { Binder } from "../binding/binder.ts";
import { bindDerived } from "../binding/derived.ts";
import { fieldNamed } from "../binding/fields.ts";
import { usesIn } from "../binding/uses.ts";
import { atSetting, type KeyPath, type PlaceOf } from "../core/key-paths.ts";
import { at, Report } from "../core/report.ts";
import { DELIVERIES } from "../deliveries/index.ts";
import { cachedTemplate } from "../documents/cache.ts";
import { readFonts } from "../documents/fonts.ts";
import type { Template } from "../documents/template.ts";
import { isEmptySentence } from "../entries/answers-at-fault.ts";
import type { CompileContext, CompiledDelivery } from "../entries/delivery.ts";
import { stepName } from "../entries/steps.ts";
import { type CompiledDocument, type CompiledWorkflow, DEFAULT_DESTINATION } from "../entries/workflow.ts";
import { bindApprover } from "../features/approval/approver.ts";
import { bindPassword } from "../features/passwords/bind.ts";
import { bindSecrets } from "../features/passwords/secrets.ts";
import { bindCombine } from "../features/stacks/combine.ts";
import { inTemplate } from "./template-place.ts";

export interface CompileOptions {
  /** By path, as `version.files` lists them. */
  files: ReadonlyMap<string, Uint8Array>;
  report?: Report;
  placeOf?: PlaceOf;
  /** For looking at a workflow without rows. */
  acceptsAnyName?: boolean;
}

/** What is wrong goes to the report. The templates themselves must be readable. */
export async function compileWorkflow(version: Version, options: CompileOptions): Promise<CompiledWorkflow> {
  const { files, report = new Report(), placeOf = atSetting, acceptsAnyName } = options;
  const { settings, shape } = version;
  const usesBefore = report.uses.length;
  const formerTitles = Object.fromEntries(
    version.formerTitles?.map(({ title, name }) => [title, name]) ?? [],
  );
  const mappings: Record<string, string> = Object.assign(Object.create(null), formerTitles);
  const added = new Set([
    ...(version.computed ?? []),
    ...(version.lookups ?? []).flatMap(({ name, columns }) => columns.map((column) => `${name}.${column}`)),
  ]);
  for (const [tag, title] of acceptsAnyName ? [] : Object.entries(settings.mappings)) {
    const field = added.has(title) ? title : fieldNamed(title, shape, formerTitles);
    if (typeof field === "string") mappings[tag] = field;
    else report.refuse(placeOf("mappings", tag), field);
  }
  for (const name of [...(version.computed ?? []), ...Object.keys(settings.lookups ?? {})]) {
    delete mappings[name];
    if (Object.hasOwn(settings.mappings, name)) {
      const cause = "A lookup or a computed value has the same name.";
      report.refuse(placeOf("mappings", name), { cause, fix: "Rename one of them." });
    }
  }
  const vocabulary = (builtins: Shape, record: Shape = derived.shape): Vocabulary =>
    acceptsAnyName ? ANY_NAME : vocabularyOf({ record, builtins, mappings });
  const derived = bindDerived(version, {
    report,
    placeOf,
    vocabularyFor: (record) => vocabulary(RECORD_BUILTINS, record),
  });
  const binderAt = (path: KeyPath, builtins = RECORD_BUILTINS): Binder =>
    new Binder(report, placeOf, path, {
      vocabulary: vocabulary(builtins),
      missing: settings.missing,
    });
  // A record takes a number only once some document matches.
  const unnumbered = vocabulary(
    { fields: RECORD_BUILTINS.fields.filter(({ name }) => name !== "_number") },
    derived.unnumbered,
  );

  function fileAt(path: string) {
    const {
      name = basename(path),
      digest = "",
      googleId,
    } = version.files.find((file) => file.path === path) ?? {};
    return { name, digest, googleId, bytes: files.get(path) ?? new Uint8Array() };
  }

  const documents: CompiledDocument[] = [];
  for (const [index, document] of settings.documents.entries()) {
    const binder = binderAt(["documents", index]);
    const { name, digest, googleId, bytes } = fileAt(document.template);
    const options = { ...binder.options, dropEmptyLines: document.dropEmptyLines };
    let template = await cachedTemplate(digest, bytes, formatOfName(name));
    const compile = (): Template["compiled"] => {
      template = template.with(document);
      return template.compiled;
    };
    const place = inTemplate(name, index, document);
    const content = report.bind([place, place], compile, options);
    const password = bindPassword(document, binder);
    documents.push({
      id: document.id ?? "",
      template,
      templateName: name,
      place,
      format: template.format,
      content,
      uses: usesIn([...content.uses, ...(password?.uses ?? [])], version),
      password,
      native: googleId && document.engine === "auto" ? { googleId, options, checkedAs: name } : undefined,
      formats: [...new Set(document.formats)],
      destination: document.destination ?? DEFAULT_DESTINATION,
      when: binder.when(document.when, unnumbered),
      placeFor: bindPlace(document, binder),
      combine: bindCombine(document, binder, version),
    });
  }

  const documentIds = documents.map(({ id }) => id);
  const context: CompileContext = {
    version,
    documentIds,
    documents,
    binderAt,
    fileAt: (path) => ({ fileName: fileAt(path).name, bytes: fileAt(path).bytes }),
  };
  const deliveries = new Map<string, CompiledDelivery>();
  for (const { step, compile } of DELIVERIES) deliveries.set(stepName(step), await compile(context));

  const strict = { vocabulary: vocabulary(RECORD_BUILTINS), missing: "error" } as const;
  const approver =
    settings.approval &&
    bindApprover(settings.approval.by, new Binder(report, placeOf, ["approval"], strict));
  const requireFields = bindRequired(settings.required ?? [], new Binder(report, placeOf, [], strict));
  return {
    version,
    approver,
    secrets: bindSecrets(version, documents, derived.formulas, report, placeOf),
    requireFields,
    uses: usesIn(report.uses.slice(usesBefore), version),
    vocabulary: vocabulary(emailBuiltins(documentIds)),
    culture: cultureOf(settings),
    derived,
    fonts: (settings.fonts ?? []).map(fileAt).flatMap(({ bytes, digest }) => readFonts(bytes, digest)),
    documents,
    deliveries,
  };
}

function bindRequired(names: readonly string[], binder: Binder): CompiledWorkflow["requireFields"] {
  const tests = names.map((field, index) => {
    const bound = bindCondition({ field, op: "exists" }, binder.options.vocabulary);
    return { field, ...binder.report.note(binder.place("required", index), bound) };
  });
  return (values) => {
    const blank = tests.filter(({ holds }) => !holds(values)).map(({ field }) => field);
    if (blank.length === 0) return;
    const [verb, it] = blank.length > 1 ? ["are", "them"] : ["is", "it"];
    throw new ProblemError({
      // It names no setting, since the record is what must be mended.
      place: binder.shortPlace("required").place,
      fields: blank,
      cause: `${blank.map(quoteName).join(" and ")} ${verb} blank.`,
      fix: `Fill ${it} in.`,
      inConsole: {
        place: "",
        cause: blank.map(isEmptySentence).join(" "),
        fix: `${blank.length > 1 ? "They are" : "It is"} required, so fill ${it} in.`,
      },
    });
  };
}

const EXTENSION = new RegExp(`\\.(?:${FILE_FORMATS.join("|")})$`, "i");

function bindPlace(document: DocumentSettings, binder: Binder): CompiledDocument["placeFor"] {
  const shown = (value: string): string => namePiece(value, document.keepSpaces);
  const fileName = binder.text("fileName", document.fileName?.replace(EXTENSION, "") ?? "", shown);
  const folder = binder.text("folder", document.folder ?? "", shown);
  const isNumbered = fileName.uses.some(({ name }) => /^_(?:number|responseId|respondentEmail)$/.test(name));
  return (values) => {
    if (!isNumbered)
      at(binder.shortPlace("fileName"), () =>
        requireSomeField(fileName.uses, values.fields, "the file's name"),
      );
    return {
      folders: folderNames(folder.renderNow(values)),
      name:
        safeName(fileName.renderNow(values)) || safeName(`${document.id}_${values.builtin("_number").text}`),
    };
  };
}
