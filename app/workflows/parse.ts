import { closest, distance } from "fastest-levenshtein";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { faultAt, type Location, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Workflow } from "../../schemas/workflow.ts";
import { atSetting, type KeyPath, type PlaceOf, shownValue } from "../core/key-paths.ts";
import { workflowSchema } from "./schema.ts";

const WORKFLOW_LIMITS = { bytes: 300_000, depth: 40 } as const;

const QUOTE_TAGS = 'Put a value that starts with a tag in quotes: "{{Name}}".';

/** By what the line that YAML refuses looks like. */
const LIKELY_FIXES: [sign: RegExp, fix: string][] = [
  [/(?:^ *|[:-])\u00A0/, "Type its spaces again: it has a no-break space, as text from a web page may."],
  [/[:-]\s+\{\{/, QUOTE_TAGS],
  [/^\s*\/\//, "Start a comment with # in place of //."],
];

/** Reads YAML or JSON. Throws every mistake at once. */
export function parseWorkflow(bytes: Uint8Array, fileName: string): { settings: Workflow; placeOf: PlaceOf } {
  const { values, placeOf } = parseValues(bytes, fileName);
  const result = workflowSchema.safeParse(values, { reportInput: true, error: wording });
  if (result.success) return { settings: result.data, placeOf };
  throw new ProblemError(result.error.issues.flatMap((issue) => problemsOf(issue, placeOf)));
}

const tooDeep = (place: Location): ProblemError =>
  new ProblemError({
    ...place,
    cause: `It is nested past the limit of ${WORKFLOW_LIMITS.depth} levels.`,
    fix: "Nest less.",
  });

/** What the text says, whether or not that is a whole workflow. */
export function parseValues(bytes: Uint8Array, fileName: string): { values: unknown; placeOf: PlaceOf } {
  const whole: Location = { ...atSetting(), place: fileName };
  const refusal = (cause: string, fix: string): ProblemError => new ProblemError({ ...whole, cause, fix });
  if (bytes.length > WORKFLOW_LIMITS.bytes) {
    throw refusal(
      `The file is larger than the limit of ${WORKFLOW_LIMITS.bytes / 1000} kB.`,
      "Check that it is the workflow, a .yaml file.",
    );
  }
  const source = decoded(bytes);
  if (source === undefined)
    throw refusal("The file is not text in UTF-8.", "Check that it is the workflow, and save it as UTF-8.");
  const lineCounter = new LineCounter();
  const yaml = parseDocument(source, { lineCounter, prettyErrors: false, logLevel: "silent" });
  function at(offset: number): Location {
    const line = `line ${lineCounter.linePos(offset).line}`;
    return { ...whole, place: `${fileName}, ${line}`, inConsole: { place: line } };
  }
  const [error] = yaml.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(at(error.pos[0]));
  if (error) {
    const line = source.split("\n")[lineCounter.linePos(error.pos[0]).line - 1] ?? "";
    const fix =
      LIKELY_FIXES.find(([sign]) => sign.test(line))?.[1] ?? "Check the indentation and the quotes there.";
    throw new ProblemError({
      ...at(error.pos[0]),
      cause: `It is not valid YAML: ${error.message.replace(/\.$/, "")}.`,
      fix,
    });
  }
  const values = plainValues(yaml, at);
  const placeOf: PlaceOf = (...path) => {
    if (path.length === 0) return whole;
    const { place, ...setting } = atSetting(...path);
    const value = shownValue(values, path);
    return { place: `${at(offsetOf(yaml, path)).place}, ${place}`, ...setting, ...(value && { value }) };
  };
  return { values, placeOf };
}

export function decoded(bytes: Uint8Array): string | undefined {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
  } catch {
    return undefined;
  }
}

function plainValues(yaml: Document, at: (offset: number) => Location): unknown {
  visit(yaml, {
    Node(key, node, path) {
      const place = at(node.range?.[0] ?? 0);
      if (path.length > WORKFLOW_LIMITS.depth * 2) throw tooDeep(place);
      if (key === "key" && !isScalar(node))
        throw new ProblemError({ ...place, cause: "YAML reads {{ as the start of a map.", fix: QUOTE_TAGS });
      // A postcode or a phone number would lose its start as a number.
      if (isScalar(node) && typeof node.value === "number" && /^(?:\+|0\d)/.test(node.source ?? ""))
        node.value = node.source;
    },
    Pair(_, { key, value }) {
      if (!isScalar(value)) return undefined;
      // A password is what was typed, even 1e3 or nothing. One that starts with # must not leave the PDF open.
      if (isScalar(key) && key.value === "password") value.value = value.source ?? "";
      // A key with nothing after it is as good as absent.
      return value.value === null ? visit.REMOVE : undefined;
    },
  });
  visit(yaml, {
    // As text, 1.10 is not 1.1.
    Map(_, rule) {
      const value = rule.get("value", true);
      if (
        /ontains$|With$|^matches$/.test(String(rule.get("op"))) &&
        isScalar(value) &&
        typeof value.value === "number"
      )
        value.value = value.source;
    },
  });
  try {
    return JSON.parse(JSON.stringify(yaml.toJS() ?? {}));
  } catch (cause) {
    const problem = {
      ...at(0),
      cause: "Its aliases (*name) cannot be resolved.",
      fix: "Write the values out, in quotes if they start with *.",
    };
    throw new ProblemError(problem, { cause });
  }
}

/** Where the key stands, or else the nearest one around it. */
function offsetOf(yaml: Document, path: KeyPath): number {
  let node: unknown = yaml.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[key as number] : pair?.value;
    const found = pair?.key ?? node;
    if (isNode(found)) offset = found.range?.[0] ?? offset;
  }
  return offset;
}

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list, each item after a dash",
  object: "keys with values",
  record: "keys with values",
};

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined
        ? "It is missing.\nAdd it."
        : `It has the wrong kind of value.\nWrite ${KINDS[issue.expected] ?? issue.expected}.`;
    case "invalid_value": {
      const known = issue.values.map(String);
      const written = String(issue.input);
      const guess = closest(written, known);
      return `"${written}" is not available here.${distance(written, guess) < 4 ? ` The nearest is "${guess}".` : ""}\nUse one of ${known.join(", ")}.`;
    }
    case "too_small":
      return issue.origin === "array"
        ? "The list is empty.\nAdd an item."
        : `It is too small.\nWrite at least ${issue.minimum}.`;
    case "too_big":
      return `It is past the limit of ${issue.maximum}.\nStay within it.`;
    default:
      return undefined;
  }
}

function problemsOf(issue: z.core.$ZodIssue, placeOf: PlaceOf): Problem[] {
  const lines = issue.message.split("\n");
  if (issue.code !== "unrecognized_keys") {
    const [cause = "", fix = "Correct it.", own] = lines;
    return [faultAt(placeOf(...issue.path), { cause, fix, inConsole: own ? { fix: own } : undefined })];
  }
  return issue.keys.map((key, index) => {
    // What it says may be a password, under a misspelt key.
    const { value: _, ...place } = placeOf(...issue.path, key);
    const [cause = "", fix = ""] = lines.slice(index * 2);
    return faultAt(place, { cause, fix, inConsole: { fix: "Correct or remove it under YAML." } });
  });
}
