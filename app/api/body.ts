import type { z } from "zod";
import { isObject } from "../../engine/values/plain-data.ts";
import { ApiError, invalid } from "../../schemas/api-errors.ts";
import { DATA_TYPES, DataEntry } from "../../schemas/data.ts";
import type { Share } from "./capacity.ts";
import { API_LIMITS, CommonRequest } from "./schema.ts";

/** What a value takes once it is parsed, checked and ready to merge. */
const BYTES_PER_VALUE = 200;
const [QUOTE, BACKSLASH, COMMA, BRACE, BRACKET] = Buffer.from('"\\,{[');

export interface Body {
  /** What the client says it will send. */
  length: number | undefined;
  /** Throws once `signal` is aborted, however slow the client is. */
  chunks(signal: AbortSignal): AsyncIterable<Uint8Array>;
}

export async function readBody(body: Body, share: Share, signal: AbortSignal): Promise<Buffer> {
  const refusePastLimit = (bytes: number): void => {
    if (bytes > API_LIMITS.bodyBytes)
      throw invalid("body", `is larger than the limit of ${API_LIMITS.bodyBytes / 1e6} MB.`);
  };
  refusePastLimit(body.length ?? 0);
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body.chunks(signal)) {
    bytes += chunk.length;
    refusePastLimit(bytes);
    // Once as it came, once as text, and once parsed.
    share.grow(3 * chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Counted before parsing, since ten megabytes of `{},` would become hundreds. */
function countValues(json: Uint8Array): number {
  let count = 0;
  let isInText = false;
  for (let index = 0; index < json.length; index++) {
    const byte = json[index];
    if (byte === QUOTE) isInText = !isInText;
    else if (isInText) index += byte === BACKSLASH ? 1 : 0;
    else if (byte === COMMA || byte === BRACE || byte === BRACKET) count++;
  }
  return count;
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    // The parser's own message quotes the body, and ours is logged.
    const position = /at position \d+/.exec(String(error));
    throw invalid("body", `is not JSON in UTF-8${position ? `, ${position[0]}` : ""}.`);
  }
}

export interface ParsedBody {
  request: CommonRequest;
  /** For the fields that depend on the template. */
  json: unknown;
}

export function parseBody(bytes: Uint8Array, share: Share): ParsedBody {
  const values = countValues(bytes);
  if (values > API_LIMITS.values)
    throw invalid("body", `has more than the limit of ${counted(API_LIMITS.values)} values.`);
  share.grow(values * BYTES_PER_VALUE);
  const json = parseJson(bytes);
  return { request: checkedRequest(json), json };
}

const MOST_ISSUES = 10;
/** Without it, zod collects an issue for each of a list's values, in hundreds of megabytes. Its types do not list it. */
const STOP_EARLY = { abortEarly: true } as z.core.ParseContext<z.core.$ZodIssue>;

export const counted = (count: number): string => count.toLocaleString("en-US");

const pathOf = (start: string, steps: readonly PropertyKey[]): string =>
  steps
    .reduce<string>(
      (path, step) => path + (typeof step === "number" ? `[${step}]` : `.${String(step)}`),
      start,
    )
    .replace(/^\./, "") || "body";

/** `at` is the path of `json`, unless it is the whole body. */
export function checked<Schema extends z.ZodType>(schema: Schema, json: unknown, at = ""): z.output<Schema> {
  const result = schema.safeParse(json, STOP_EARLY);
  if (result.success) return result.data;
  const issues = result.error.issues
    .slice(0, MOST_ISSUES)
    .map(({ path, message }) => `${pathOf(at, path)}: ${message.replace(/\.$/, "")}.`);
  throw new ApiError("INVALID_REQUEST_PAYLOAD", issues.join(" "));
}

/** Before the schema, which would first look at all that is past a limit. */
function checkEntries(data: unknown[]): void {
  if (data.length > API_LIMITS.entries)
    throw invalid("data", `has more than the limit of ${counted(API_LIMITS.entries)} entries.`);
  const longer = `is longer than the limit of ${API_LIMITS.keyLength} characters.`;
  const taken = { rows: 0, segments: 0 };

  function countList({ type, value }: Record<string, unknown>, path: string): void {
    const what = type === "table" || type === "text" ? "rows" : type === "richtext" ? "segments" : undefined;
    if (!what || !Array.isArray(value)) return;
    taken[what] += value.length;
    if (taken[what] > API_LIMITS[what])
      throw invalid(`${path}.value`, `passes the limit of ${counted(API_LIMITS[what])} ${what} in all.`);
  }

  function checkRow(row: Record<string, unknown>, path: string): void {
    for (const [key, cell] of Object.entries(row)) {
      if (key.length > API_LIMITS.keyLength) throw invalid(path, `has a name that ${longer}`);
      if (!isObject(cell) || cell.type === "table" || !DATA_TYPES.some((type) => type === cell.type))
        continue;
      countList(cell, `${path}.${key}`);
      checked(DataEntry, { ...cell, key }, `${path}.${key}`);
    }
  }

  for (const [index, entry] of data.entries()) {
    if (!isObject(entry)) continue;
    const { key, type, value } = entry;
    if (typeof key === "string" && key.length > API_LIMITS.keyLength)
      throw invalid(`data[${index}].key`, longer);
    countList(entry, `data[${index}]`);
    for (const [number, row] of type === "table" && Array.isArray(value) ? value.entries() : [])
      if (isObject(row)) checkRow(row, `data[${index}].value[${number}]`);
  }
}

function checkedRequest(json: unknown): CommonRequest {
  if (isObject(json) && Array.isArray(json.data)) checkEntries(json.data);
  return checked(CommonRequest, json);
}
