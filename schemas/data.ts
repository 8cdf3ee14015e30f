import { z } from "zod";

/** `#RRGGBB` or `#RGB`; the `#` may be left out. */
export const HEX_COLOR: RegExp = /^#?(?:[0-9a-f]{3}){1,2}$/i;

/** Other schemes, such as `javascript:` and `file:`, would act on the reader's own machine. */
export const LINK_ADDRESS: RegExp = /^(?:https?:\/\/|mailto:|tel:)\S/i;

export const FONT_POINTS = { min: 1, max: 400 } as const;

const key = z.string("must be the name of a tag").min(1, "must be the name of a tag");
const flag = z.boolean("must be true or false").nullish();
const text = z.string("must be text");
const color = text.regex(HEX_COLOR, "must be a colour such as #1A73E8").nullish();
const address = text.trim().regex(LINK_ADDRESS, "must start with https://, http://, mailto: or tel:");
const emptyAsNull = (value: unknown): unknown => (value === "" ? null : value);
const optionalAddress = z.preprocess(emptyAsNull, address.nullish());
const points = `must be a size from ${FONT_POINTS.min} to ${FONT_POINTS.max} points`;

export const Segment = z.object(
  {
    text,
    bold: flag,
    italic: flag,
    underline: flag,
    strikethrough: flag,
    color,
    highlight: color,
    size: z.number(points).min(FONT_POINTS.min, points).max(FONT_POINTS.max, points).nullish(),
    url: optionalAddress,
  },
  "must be an object with a text",
);
export type Segment = z.infer<typeof Segment>;

export const DATA_TYPES = ["text", "number", "section", "table", "image", "richtext", "link"] as const;

export const DataEntry = z.discriminatedUnion(
  "type",
  [
    z.object({
      type: z.literal("text"),
      key,
      value: z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(z.string())], "must be text"),
    }),
    z.object({
      type: z.literal("number"),
      key,
      value: z.union([z.number(), z.string(), z.null()], "must be a number"),
    }),
    z.object({ type: z.literal("section"), key, show: flag }),
    z.object({
      type: z.literal("table"),
      key,
      value: z.array(z.record(z.string(), z.unknown(), "must be an object"), "must be a list of rows"),
    }),
    z.object({ type: z.literal("image"), key, value: text.nullable(), link: optionalAddress }),
    z.object({ type: z.literal("richtext"), key, value: z.array(Segment, "must be a list of segments") }),
    z.object({
      type: z.literal("link"),
      key,
      value: z.preprocess(emptyAsNull, address.nullable()),
      caption: text.nullish(),
      color,
      underline: flag,
    }),
  ],
  `must be one of ${DATA_TYPES.join(", ")}`,
);
export type DataEntry = z.infer<typeof DataEntry>;

/** The part of a PDF API request that fills the template. */
export const DataRequest = z.object({ data: z.array(DataEntry, "must be a list of entries") });
export type DataRequest = z.infer<typeof DataRequest>;
