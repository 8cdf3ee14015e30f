import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData } from "@tanstack/react-query";
import { createContext, use, useMemo, useState } from "react";
import type { Draft, DraftFile } from "../../../../app/console/workflows/contract.ts";
import { useAnswer } from "../../shared/operations.ts";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { sourceKindOf } from "./new-workflow.ts";
import { asList, unusedName } from "./settings.ts";
import { type Path, valueAt, valuesOf, withValue } from "./yaml.ts";

const TYPING_PAUSE_MS = 400;

export type Editing = ReturnType<typeof useDraft>;

export const EditingContext = createContext<Editing | undefined>(undefined);

export const useEditing = (): Editing => use(EditingContext) as Editing;

/** The text is the only state: the form reads it and rewrites it. */
export function useDraft(initial: Draft, revision: string | undefined) {
  const [draft, replace] = useState(initial);
  const [base, setBase] = useState({ draft, revision });
  const isDirty = JSON.stringify(draft) !== JSON.stringify(base.draft);
  const guard = useUnsaved(isDirty);
  const [pagesOf, showPagesOf] = useState<number>();
  const [sought, seek] = useState<Path>();
  const [settled] = useDebouncedValue(draft, TYPING_PAUSE_MS);
  const values = useMemo(() => valuesOf(draft.text), [draft.text]);
  const settledValues = useMemo(() => valuesOf(settled.text), [settled.text]);
  const sourceKind = sourceKindOf(values);
  const hasBasics = haveBasics(values);
  const sourceDraft: Draft = {
    id: settled.id,
    text: JSON.stringify({ source: settledValues?.source, timeZone: settledValues?.timeZone }),
    files: settled.files.filter(({ path }) => path === valueAt(settledValues, ["source", "file"])),
  };
  const kept = { placeholderData: keepPreviousData, gcTime: 0 };
  const source = useAnswer(
    "describeSource",
    { draft: sourceDraft },
    { ...kept, enabled: !!sourceKindOf(settledValues) },
  );
  const check = useAnswer(
    "checkDraft",
    { draft: settled },
    { ...kept, enabled: !!settled.id || !settledValues || haveBasics(settledValues) },
  );
  const checked = hasBasics || draft.id || !values ? check.data : undefined;
  const rewrite = (change: (text: string) => string): void =>
    replace((last) => ({ ...last, text: change(last.text) }));

  return {
    draft,
    /** What was last loaded or saved here, however often the workflow is fetched again. */
    base,
    setBase,
    isDirty,
    /** Asks before something drops the unsaved changes. */
    guard,
    /** The draft as it was when typing last paused. `check` is of this one. */
    settled,
    /** Only its source, so that other edits ask nothing of Google. */
    sourceDraft,
    isReadable: !!values,
    sourceKind,
    /** Whether a source and a template have been chosen. Until then, nothing is called a mistake. */
    hasBasics,
    source,
    check,
    findings: checked?.findings ?? source.data?.findings ?? [],
    fields: checked?.fields.length ? checked.fields : (source.data?.fields ?? []),
    get: (path: Path) => valueAt(values, path),
    set: (path: Path, value: unknown) => rewrite((text) => withValue(text, path, value)),
    rewrite,
    addFile: (path: Path, file: DraftFile, write?: Write) =>
      replace((last) => withFile(last, path, file, write)),
    replace,
    /** The position of the document whose pages stand in the form's place. */
    pagesOf,
    showPagesOf,
    /** The setting that a problem's button leads to, until it has the focus. */
    sought,
    seek,
  };
}

type Write = (text: string, name: string) => string;

/** Adds an uploaded file for the setting at `path`. `write` puts its name there. */
export function withFile(
  draft: Draft,
  path: Path,
  file: DraftFile,
  write: Write = (text, name) => withValue(text, path, name),
): Draft {
  const name = freeName(file.path, withValue(draft.text, path, undefined), draft.files);
  const files = [...draft.files.filter((one) => one.path !== name), { path: name, ref: file.ref }];
  return { ...draft, text: write(draft.text, name), files };
}

const haveBasics = (values: unknown): boolean =>
  !!sourceKindOf(values) && asList(valueAt(values, ["documents"])).some((one) => valueAt(one, ["template"]));

/** An upload must not replace a file of the same name that another setting uses. */
function freeName(wanted: string, others: string, files: readonly DraftFile[]): string {
  const named = JSON.stringify(valuesOf(others) ?? {});
  return unusedName(
    (suffix) => wanted.replace(/(\.\w+)?$/, `${suffix}$1`),
    (name) => files.some(({ path }) => path === name) && named.includes(JSON.stringify(name)),
  );
}
