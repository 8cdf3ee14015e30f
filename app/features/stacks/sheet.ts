import { z } from "zod";
import { roomForLabel, type SheetLayout } from "../../../engine/pdf/sheet-layout.ts";
import { PAPERS } from "../../../schemas/papers.ts";
import { type Fault, fixAt } from "../../../schemas/problem.ts";
import { type Parsed, section } from "../../../schemas/workflow.ts";

const POINTS_IN = { pt: 1, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };
const NUMBER = String.raw`(\d+(?:\.\d+)?|\.\d+)`;
const LENGTH = new RegExp(`^${NUMBER} *(pt|mm|cm|in)?$`);
const SIZE = new RegExp(`^${NUMBER} *[x×] *${NUMBER} *(pt|mm|cm|in)$`, "i");
/** What a PDF allows of a page's side, in points. */
const SIDE = { least: 3, most: 14_400 };

const inPoints = (number: string | undefined, unit = "pt"): number =>
  Number(number) * POINTS_IN[unit.toLowerCase() as keyof typeof POINTS_IN];

function pointsOf(length: string | number | undefined): number | undefined {
  const [, number, unit] = LENGTH.exec(String(length)) ?? [];
  return number === undefined ? undefined : inPoints(number, unit);
}

function sidesOf(paper: string): [number, number] {
  const known = Object.entries(PAPERS).find(([name]) => name.toLowerCase() === paper.toLowerCase());
  const [, width, height, unit] = SIZE.exec(known?.[1] ?? paper) ?? [];
  return [inPoints(width, unit), inPoints(height, unit)];
}

const NO_LENGTH =
  "It is no length.\nWrite one with its unit, such as 7.2mm or 0.5in. A number alone is points.";
const NO_PAPER = `It is no paper.\nWrite one of ${Object.keys(PAPERS).join(", ")}, or a size such as 100x150mm.`;

const length = z
  .union([z.number(), z.string()], NO_LENGTH)
  .refine((written) => pointsOf(written) !== undefined, NO_LENGTH);

const SIDES = ["top", "right", "bottom", "left"] as const;
const GAPS = ["columns", "rows"] as const;

type Length = z.output<typeof length>;
type Lengths = Length | Record<string, Length | undefined>;

/** One length for all of them, or one for each. A union would not say which key is at fault. */
function lengths(keys: readonly string[]) {
  const each = section(Object.fromEntries(keys.map((key) => [key, length.optional()])));
  return z.custom<Lengths>().superRefine((written, context) => {
    const { error } = (typeof written === "object" ? each : length).safeParse(written);
    for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
  });
}

const pointsFor = (keys: readonly string[], written: Lengths = {}): Record<string, number | undefined> =>
  Object.fromEntries(
    keys.map((key) => [key, pointsOf(typeof written === "object" ? written[key] : written)]),
  );

export const sheetKeys = {
  sheet: z
    .string(NO_PAPER)
    .refine((paper) => sidesOf(paper).every((side) => side >= SIDE.least && side <= SIDE.most), NO_PAPER)
    .optional(),
  landscape: z.boolean().optional(),
  columns: z.int().min(1).max(100).optional(),
  rows: z.int().min(1).max(100).optional(),
  margin: lengths(SIDES).optional(),
  gap: lengths(GAPS).optional(),
};

type SheetSettings = Parsed<typeof sheetKeys>;

export function layoutOf(settings: SheetSettings): SheetLayout | undefined {
  const { sheet, landscape, columns = 1, rows = 1, margin, gap } = settings;
  if (sheet === undefined) return undefined;
  const sides = sidesOf(sheet);
  const [width, height] = landscape ? sides.sort((one, other) => other - one) : sides;
  return { width, height, columns, rows, margin: pointsFor(SIDES, margin), gap: pointsFor(GAPS, gap) };
}

/** The key at fault, with its cause and fix. */
export function sheetFault(settings: SheetSettings): (Fault & { key: string }) | undefined {
  const layout = layoutOf(settings);
  if (!layout) {
    const key = Object.keys(sheetKeys).find((one) => settings[one as keyof SheetSettings] !== undefined);
    return key
      ? {
          key,
          cause: "It is for sheets of labels, but no paper is named.",
          fix: "Add sheet, such as A4.",
          inConsole: fixAt("documents.*.combine.sheet", (label) => `Choose one under ${label}, such as A4.`),
        }
      : undefined;
  }
  const { width, height } = roomForLabel(layout);
  return Math.min(width, height) < SIDE.least
    ? {
        key: "sheet",
        cause: "Its margins and gaps leave no room for the labels.",
        fix: "Make them smaller, or use fewer columns or rows.",
      }
    : undefined;
}
