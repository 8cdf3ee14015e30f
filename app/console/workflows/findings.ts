import { distinctProblems, type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { SettingPath } from "../../../schemas/settings.ts";
import { keyName } from "../../core/key-paths.ts";
import { driveIdOf } from "../../core/places.ts";
import type { LoadedWorkflow } from "../../workflows/load.ts";
import type { Finding } from "./contract.ts";
import { DRAFT_NAME, type OpenDraft } from "./draft.ts";

const LINE = new RegExp(`^${DRAFT_NAME}, (line \\d+)(?:, |$)`);
const ON_PAGE = /, (?:place\[(\d+)\]|(?:fields,|page \d+, field) "(.*?)")(?:,|$)/;
const FURTHER_KEY = /^(?:\.?(\w+)|\[(\d+)\])/;

const startsWith = (place: string, name: string): boolean => place === name || place.startsWith(`${name}, `);

/** Takes a key's name off the start of a place. The draft's own keys come first, since they may hold dots and commas. */
function splitKey(place: string, values: unknown): { path: SettingPath; rest: string } {
  const path: SettingPath = [];
  let [rest, node] = [place, values];
  for (;;) {
    const written = (key: string): string => (path.length > 0 ? `.${key}` : key);
    const [own] = Object.keys(node && typeof node === "object" && !Array.isArray(node) ? node : {})
      .filter(
        (key) => rest.startsWith(written(key)) && /^(?:$|[.[]|, )/.test(rest.slice(written(key).length)),
      )
      .sort((one, other) => other.length - one.length);
    const [, word, index] = FURTHER_KEY.exec(rest) ?? [];
    const key = own ?? word ?? (index === undefined ? undefined : Number(index));
    if (key === undefined) return { path, rest: rest.replace(/^, /, "") };
    rest = rest.slice((typeof key === "number" ? keyName(key) : written(key)).length);
    node = (node as Record<string, unknown> | undefined)?.[key];
    path.push(key);
  }
}

/** Turns the places of problems, which are made for reading, into the settings that they are about. */
export class Locator {
  readonly #draft: OpenDraft;
  #loaded: LoadedWorkflow | undefined;

  constructor(draft: OpenDraft) {
    this.#draft = draft;
  }

  /** Only then are the names of templates in Drive known. */
  learn(loaded: LoadedWorkflow): void {
    this.#loaded = loaded;
  }

  /** Several documents may have one template. */
  pathsOf(place: string): SettingPath[] {
    const line = LINE.exec(place);
    if (line) return [splitKey(place.slice(line[0].length), this.#draft.outline.values).path];
    const templates = this.#templates().filter(({ name }) => name !== undefined && startsWith(place, name));
    if (templates.length > 0) return templates.map(({ path }) => path);
    if (place === DRAFT_NAME) return [[]];
    if (place === "--dir") return [["documents"]];
    // Before loading has ended, what has a name but no key can only be a template in Drive.
    const unnamed = this.#templates().filter(({ name }) => name === undefined);
    return [place && unnamed[0] ? (unnamed.length === 1 ? unnamed[0].path : ["documents"]) : ["source"]];
  }

  findings(problems: readonly Problem[], severity: Finding["severity"]): Finding[] {
    return distinctProblems(problems).map(({ place, cause, fix }) => {
      const line = LINE.exec(place);
      const { path = this.pathsOf(place)[0] ?? [], rest = place } = line
        ? splitKey(place.slice(line[0].length), this.#draft.outline.values)
        : this.#onPage(place);
      const shown =
        line && path.length === 0 ? (line[1] ?? "") : [DRAFT_NAME, "--dir"].includes(rest) ? "" : rest;
      return { severity, path, setting: path, place: shown, cause, fix };
    });
  }

  /** Rethrows what is no mistake in the draft. */
  errorsOf(error: unknown): Finding[] {
    if (error instanceof ProblemError) return this.findings(error.problems, "error");
    throw error;
  }

  /** A problem with a box or a form's field is placed in the template, but is mended in its own setting. */
  #onPage(place: string): { path?: SettingPath; rest?: string } {
    const [, box, field] = ON_PAGE.exec(place) ?? [];
    const [setting, key] = box === undefined ? ["fields", field] : ["place", Number(box)];
    if (key === undefined) return {};
    const { documents } = this.#draft.outline.values;
    const path = this.pathsOf(place).find(
      ([, index = ""]) => Object(documents)[index]?.[setting]?.[key] !== undefined,
    );
    return path
      ? {
          path: [...path.slice(0, 2), setting, key],
          rest: typeof key === "number" ? `box ${key + 1}` : `"${key}"`,
        }
      : {};
  }

  #templates(): { name: string | undefined; path: SettingPath }[] {
    const { version } = this.#loaded ?? {};
    const { outline, neighbours } = this.#draft;
    return outline.references.flatMap(({ role, written, path }) => {
      if (role !== "template") return [];
      const template = version?.settings.documents[path[1] as number]?.template;
      const own = neighbours.has(written) && !driveIdOf(written) ? written.split(/[/\\]/).at(-1) : undefined;
      return { path, name: version?.files.find((file) => file.path === template)?.name ?? own };
    });
  }
}
