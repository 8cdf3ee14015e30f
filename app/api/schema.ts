import { z } from "zod";
import { TEMPLATE_FORMATS } from "../../engine/formats/index.ts";
import { API_ERRORS, type ApiCode } from "../../schemas/api-errors.ts";
import { DataEntry } from "../../schemas/data.ts";
import { PREFILLED_POLICIES } from "../../schemas/prefilled.ts";
import { sheetRequestFields } from "../../schemas/sheet-request.ts";

/** Of one request. `values` counts everything in its JSON, `rows` those of all its tables, and `segments` those of all its `richtext` entries. */
export const API_LIMITS = {
  bodyBytes: 10_000_000,
  values: 250_000,
  entries: 10_000,
  rows: 10_000,
  segments: 10_000,
  keyLength: 500,
  pictures: 200,
  pictureBytes: 20_000_000,
  allPictureBytes: 100_000_000,
  textLength: 2000,
  idempotencyKeyLength: 255,
} as const;

const text = z
  .string("must be text")
  .max(API_LIMITS.textLength, `must be at most ${API_LIMITS.textLength} characters`);

const DATE = "must be an ISO 8601 date, such as 2027-03-01 or 2027-03-01T09:30:00Z";
const date = z.union([z.iso.date(DATE), z.iso.datetime({ offset: true, local: true, error: DATE })], DATE);

const Metadata = z.object(
  {
    title: text.nullish(),
    author: text.nullish(),
    subject: text.nullish(),
    keywords: z
      .union([text, z.array(text).max(200, "must be at most 200")], "must be text or a list of texts")
      .nullish()
      .describe("A list, or one text with commas."),
    producer: text.nullish().describe("Paperline by default."),
    creator: text.nullish().describe("Paperline by default."),
    creation_date: date.nullish().describe("In UTC, unless it has an offset."),
    modification_date: date.nullish().describe("In UTC, unless it has an offset."),
  },
  "must be an object",
);

const OPACITY = "must be a number from 0 to 1";
const TEMPLATE_ID = "must be the id of a deployed template";
const FORMATS = [...new Set(["pdf", ...TEMPLATE_FORMATS] as const)];

/** The template decides which other fields are read. */
export const CommonRequest = z.object(
  {
    template_id: z.string(TEMPLATE_ID).min(1, TEMPLATE_ID).max(200, TEMPLATE_ID),
    data: z
      .array(DataEntry, "must be a list of entries")
      .nullish()
      .describe("Fills the tags. Keys ignore case, and a tag with no entry stays as it is."),
    prefilled: z
      .enum(PREFILLED_POLICIES, `must be ${PREFILLED_POLICIES.join(" or ")}`)
      .nullish()
      .describe("For a PDF form that holds answers in fields that the data does not fill."),
    watermark_image_url: z.string("must be the address of a picture").nullish(),
    watermark_opacity: z.number(OPACITY).min(0, OPACITY).max(1, OPACITY).nullish(),
    metadata: Metadata.nullish(),
    base64: z.boolean("must be true or false").nullish().describe("Also gives each file in the response."),
    format: z
      .enum(FORMATS, `must be one of ${FORMATS.join(", ")}`)
      .nullish()
      .describe("pdf, which is the default, or the template's own."),
  },
  "must be a JSON object",
);
export type CommonRequest = z.output<typeof CommonRequest>;

export const DocumentFields = z.object({ name: text.nullish().describe("Of the file.") });
export const SheetFields = z.object(sheetRequestFields);

export const PdfResponse = z.object({
  urls: z.array(z.url()).describe("One for each file. Each needs no key, and lasts 24 hours."),
  base64: z.array(z.string()).optional().describe("The same files, if they were asked for."),
});
export type PdfResponse = z.output<typeof PdfResponse>;

export const ErrorResponse = z.object({
  code: z.enum(Object.keys(API_ERRORS) as ApiCode[]),
  message: z.string(),
});
