import { z } from "zod";
import { toDotPath } from "zod/v4/core";
import { PREFILLED_POLICIES } from "./prefilled.ts";
import { ProblemError } from "./problem.ts";
import { type Parsed, section, text, words } from "./workflow.ts";

/** The longest side that a PDF's page can have. */
const MAX_POINTS = 14_400;

const length = z.number().positive().max(MAX_POINTS);
const offset = z.number().min(0).max(MAX_POINTS);

/** A box on a page, in points from the top left of the page as it is seen. */
const placedBox = section({
  text: words,
  page: z.int().min(1).optional(),
  x: offset,
  y: offset,
  width: length,
  height: length,
  font: words.optional(),
  size: z.number().min(1).max(1000).optional(),
  bold: z.boolean().optional(),
  italic: z.boolean().optional(),
  align: z.enum(["left", "center", "right"]).optional(),
  verticalAlign: z.enum(["top", "middle", "bottom"]).optional(),
  color: z
    .string('It is no colour.\nWrite one in quotes, such as "#222222".')
    .regex(/^#(?:[0-9a-f]{3}){1,2}$/i, 'It is no colour.\nWrite one in quotes, such as "#222222".')
    .optional(),
});

export type PlacedBox = z.output<typeof placedBox>;

/** A document's keys for a PDF or a picture as its template. None has a default, which would change stored versions. */
export const pdfTemplateKeys = {
  fields: z
    .record(
      z.string(),
      z.preprocess((value) => (typeof value === "boolean" ? String(value) : value), text),
    )
    .optional(),
  flatten: z.boolean().optional(),
  place: z.array(placedBox).max(2000).optional(),
  prefilled: z.enum(PREFILLED_POLICIES).optional(),
};

export type PdfSettings = Parsed<typeof pdfTemplateKeys>;

/** Those among a document's settings or a merge's options. As JSON, it has only the keys that are given. */
export const pdfSettingsIn = ({ fields, place, flatten, prefilled }: PdfSettings): PdfSettings => ({
  fields,
  place,
  flatten,
  prefilled,
});

/** For settings that no workflow's schema has seen, as the library's. */
export function pdfSettingsOf(given: unknown): PdfSettings {
  const { data, error } = z.object(pdfTemplateKeys).safeParse(given);
  if (data) return data;
  throw new ProblemError(
    error.issues.map(({ path, message }) => {
      const [cause = "", fix = "Correct it."] = message.split("\n");
      return { place: toDotPath(path), cause: cause.replace(/\.?$/, "."), fix };
    }),
  );
}

declare module "./workflow.ts" {
  interface DocumentSettings extends PdfSettings {}
}

/** In points from the top left of the page as it is seen. Pages count from 1. */
export interface PageBox {
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface PdfField {
  /** With its parents' names, joined by dots. */
  name: string;
  tooltip?: string | undefined;
  kind: "text" | "checkbox" | "radio" | "dropdown" | "list" | "image";
  /** What a person would choose among. */
  options: string[];
  takesSeveral?: true | undefined;
  /** What the template has in it, if anything. */
  value?: string | undefined;
  /** One for each place where it shows. */
  boxes: PageBox[];
}

/** What an editor needs to know of a PDF or picture template. */
export interface PdfLayout {
  /** In points, as they are seen. */
  pages: { width: number; height: number }[];
  fields: PdfField[];
  /** By a field's name, the key under `fields` that means it, which may be a shorter name or its tooltip. */
  keys?: Record<string, string>;
  /** Set if the form may need `prefilled`, as for marks or scripts too: the fields that hold an answer. */
  prefilled?: string[];
}
