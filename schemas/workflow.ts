import { closest } from "fastest-levenshtein";
import { z } from "zod";
import { type Condition, OPERATORS } from "./condition.ts";
import { isLocale, isTimeZone, LOCALE_FIX, TIME_ZONE_FIX } from "./culture.ts";
import type { StoredOutput } from "./formats.ts";
import { MISSING_POLICIES } from "./missing.ts";

// A message is its cause and its fix, on a line each. A third line is the console's fix, where that differs.

export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  const describe = (key: string): string =>
    `"${key}" is no key here. The nearest is "${closest(key, Object.keys(shape))}".\nCorrect or remove it.`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? issue.keys.map(describe).join("\n") : undefined),
  });
}

/** YAML reads `name: 2027` as a number. */
export const text = z.preprocess((value) => (typeof value === "number" ? String(value) : value), z.string());
export const words = text.refine(
  (value) => value.trim() !== "",
  "It is empty.\nGive it a value, or remove it.",
);

export const listOf = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));

export const condition: z.ZodType<Condition> = z.lazy(() =>
  section({
    all: z.array(condition).min(1).optional(),
    any: z.array(condition).min(1).optional(),
    field: words.optional(),
    op: z.enum(OPERATORS).optional(),
    value: z
      .union(
        [z.string(), z.number(), z.boolean()],
        "It must be one text or number.\nFor several, put a rule for each under any.\nAdd a rule for each.",
      )
      .optional(),
  }).transform(({ all, any, field, op, value }, context): Condition => {
    const isRule = field !== undefined || op !== undefined || value !== undefined;
    if ([all, any, isRule].filter(Boolean).length === 1) {
      if (all) return { all };
      if (any) return { any };
      if (field && op && (value === undefined) === op.toLowerCase().endsWith("exists"))
        return { field, op, value };
    }
    context.addIssue({
      code: "custom",
      message:
        "It is not a whole condition.\nWrite one of all, any, or a rule with field, op and value; exists and notExists take no value.\nRemove the rule, and add it again.",
    });
    return z.NEVER;
  }),
);

const limit = z.int().min(0).optional();
const limits = section({ perDay: limit, perRespondent: limit, recipients: limit });

const lookup = section({
  tab: words.optional(),
  file: words.optional(),
  /** From the table's column to the record's field. */
  match: z
    .record(z.string(), words)
    .refine(
      (match) => Object.keys(match).length > 0,
      "It is empty.\nWrite a pair, such as Name: Client.\nMatch a column.",
    ),
}).refine(
  ({ tab, file }) => tab ?? file,
  "It names no table.\nGive tab, file or both.\nChoose a tab, or upload a table.",
);

/** Keys are the names of new fields. One of digits alone would lose its place in the order. */
const named = <Item extends z.ZodType>(item: Item) =>
  z.record(z.string(), item).superRefine((entries, context) => {
    for (const name of Object.keys(entries).filter((key) => /^\s*(?:_|\d*$)|[{}]/.test(key))) {
      const message = "A name cannot be a number, start with _ or hold braces.\nChoose another.";
      context.addIssue({ code: "custom", path: [name], message });
    }
  });

const formula = z.union(
  [z.string(), z.number(), z.boolean()],
  'It must be one text or number.\nWrite tags in quotes, such as "{{Qty | times: Price}}".\nType it again.',
);
export type LookupSettings = z.output<typeof lookup>;

export const documentKeys = (formats: readonly StoredOutput[]) => ({
  id: words.optional(),
  template: words,
  engine: z.enum(["auto", "office"]).default("auto"),
  fileName: words.optional(),
  keepSpaces: z.boolean().default(false),
  dropEmptyLines: z.boolean().default(false),
  destination: words.optional(),
  folder: text.optional(),
  formats: listOf(z.enum(formats))
    .refine((chosen) => chosen.length > 0, "It is empty.\nName a format, such as pdf.\nTick one.")
    .default(["pdf"]),
  when: condition.optional(),
});

export const PERIODS = ["day", "week", "month", "year"] as const;

const groupField = z.union(
  [words, z.partialRecord(z.enum(PERIODS), words).refine((periods) => Object.keys(periods).length === 1)],
  "It is neither a column nor a part of a date.\nWrite a title, or such as { month: Date }, with day, week, month or year.\nChoose one from the list.",
);

/** Those that several kinds of source have. */
export const sourceKeys = {
  imageFolders: listOf(words).default([]),
  tab: words.optional(),
  respondentEmail: words.optional(),
  key: z
    .union([words, z.array(words).min(1)], "It names no column.\nWrite a title, or a list of titles.")
    .optional(),
  onEdit: z.enum(["regenerate", "skip"]).default("regenerate"),
  groupBy: section({
    field: listOf(groupField).refine((fields) => fields.length > 0, "It is empty.\nName a field."),
    as: words.default("item"),
    late: z.enum(["ask", "revise", "separate"]).default("ask"),
  }).optional(),
};

export const workflowKeys = {
  name: words.optional(),
  enabled: z.boolean().default(true),
  timeZone: words.refine(isTimeZone, `It is no known time zone.\n${TIME_ZONE_FIX}`).optional(),
  locale: words.refine(isLocale, `It is no known locale.\n${LOCALE_FIX}`).optional(),
  numberStart: z.int().min(0).max(1e15).default(1),
  retentionDays: z.int().min(1).max(36_500).default(400),
  limits: limits.prefault({}),
  mailer: z.enum(["auto", "gmail", "outbox"]).default("auto"),
  converter: z.enum(["auto", "libreoffice", "drive"]).default("auto"),
  fonts: listOf(words).optional(),
  mappings: z.record(z.string(), words).default({}),
  lookups: named(lookup).optional(),
  computed: named(formula).optional(),
  required: listOf(words).optional(),
  schedule: words.optional(),
  missing: z.enum(MISSING_POLICIES).default("error"),
};

export type Parsed<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>>;

/** Each source, delivery and feature adds its own keys to this and the next two, from its own folder. */
export interface Workflow extends Parsed<typeof workflowKeys> {
  source: SourceSettings;
  documents: DocumentSettings[];
}

export interface SourceSettings extends Parsed<typeof sourceKeys> {}

export interface DocumentSettings extends Parsed<ReturnType<typeof documentKeys>> {}
