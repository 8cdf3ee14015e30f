import { isWorkbook, visibleTabs } from "../../../engine/rows/index.ts";
import { cultureOf } from "../../../schemas/culture.ts";
import { googleIdIn } from "../../../schemas/google-links.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Sample } from "../../intake/source.ts";
import { sourceReference } from "../../workflows/outline.ts";
import type { Session } from "../session/operation.ts";
import { viewingAccount } from "./access.ts";
import type { Input, Outputs, SourceDescription, Uploaded } from "./contract.ts";
import { type OpenDraft, type OpenSource, openDraft, openSourceAnyhow } from "./draft.ts";
import { choicesIn } from "./fields.ts";
import { errorsOf, findingsOf } from "./findings.ts";
import { starterDocument } from "./starter.ts";
import { keepUpload } from "./uploads.ts";

const SUMMARY = { values: 3, characters: 40 };

async function tabsOf(draft: OpenDraft): Promise<string[]> {
  const { path, isFile, written = "" } = sourceReference(draft.outline) ?? {};
  const id = path?.[1] === "sheet" && googleIdIn(written);
  if (id) return viewingAccount(draft).tabsOf(id);
  const bytes = isFile && (await draft.neighbours.read(written));
  return bytes && isWorkbook(bytes) ? visibleTabs(bytes) : [];
}

export async function describeSource(
  session: Session,
  input: Input<"describeSource">,
): Promise<SourceDescription> {
  const draft = await openDraft(session, input.draft);
  const kind = String(sourceReference(draft.outline)?.path[1] ?? "file");
  // Opening the source gives the reason.
  const tabs = await tabsOf(draft).catch((error) =>
    error instanceof ProblemError ? [] : Promise.reject(error),
  );
  try {
    const { source } = await openSourceAnyhow(draft, viewingAccount(draft));
    const { title, shape, emailField, addressFields, warnings } = source.description;
    const fields = choicesIn(shape, () => "source");
    return {
      kind,
      title,
      tabs,
      fields,
      emailField,
      addressFields,
      findings: findingsOf(warnings, "warning"),
    };
  } catch (error) {
    return { kind, title: "", tabs, fields: [], emailField: undefined, findings: errorsOf(error) };
  }
}

export function samplesOf({ loaded, source }: OpenSource): Promise<Sample[]> {
  const { locale = source.description.locale, timeZone = source.description.timeZone } =
    loaded.version.settings;
  return source.samples(cultureOf({ locale, timeZone }));
}

export async function listRecords(
  session: Session,
  { search, offset, limit, ...input }: Input<"listRecords">,
): Promise<Outputs["listRecords"]> {
  const draft = await openDraft(session, input.draft);
  const opened = await openSourceAnyhow(draft, viewingAccount(draft));
  const words = search.toLowerCase().split(/\s+/);
  const matching = (await samplesOf(opened)).filter(({ label, fields }) => {
    const text = [label, ...[...fields.values()].map((value) => value.text)].join("\n").toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const records = matching.slice(offset, offset + limit).map(({ key, label, fields }) => {
    const texts = [...fields].flatMap(([name, { text }]) =>
      name === opened.source.description.timestampField ? [] : text.trim().slice(0, SUMMARY.characters) || [],
    );
    return { key, label, summary: texts.slice(0, SUMMARY.values).join(" · ") };
  });
  return { records, total: matching.length };
}

export async function starterTemplate(session: Session, input: Input<"starterTemplate">): Promise<Uploaded> {
  const draft = await openDraft(session, input.draft);
  const records = (await openSourceAnyhow(draft, viewingAccount(draft))).source.description;
  const title = draft.outline.name ?? (records.file ? records.title.replace(/\.\w+$/, "") : records.title);
  const taken = new Set(input.draft.files.map(({ path }) => path));
  const uploaded = await keepUpload(session, `${title}.docx`, starterDocument(title, records));
  let { path } = uploaded;
  for (let count = 2; taken.has(path); count++) path = uploaded.path.replace(/\.docx$/, ` ${count}.docx`);
  return { ...uploaded, path };
}
