import { DateTime } from "luxon";
import { type Advice, fixAt, ProblemError } from "../../schemas/problem.ts";
import type { Culture, Value } from "../../schemas/value.ts";
import { ambiguityError } from "./ambiguous.ts";
import {
  type DateOrder,
  dateOrderOf,
  dateReadsTwoWays,
  parseDate,
  type Temporal,
  type WrittenDate,
} from "./date-notation.ts";

export type { Temporal };

/** The order that the user has asked for. A default locale asks for none, nor does a year-first one. */
export function chosenDateOrder({ locale, localeIsChosen }: Culture): DateOrder | undefined {
  const order = localeIsChosen ? dateOrderOf(locale) : undefined;
  return order === "yearFirst" ? undefined : order;
}

/** The only reading, or else the one in `order`. Undefined if that leaves two. */
export function settleDate(written: WrittenDate, order: DateOrder | undefined): Temporal | undefined {
  if (!dateReadsTwoWays(written)) return written.readings.dayFirst ?? written.readings.monthFirst;
  return order && written.readings[order];
}

export const dateOrderFix = ({ localeIsChosen }: Culture): Advice => ({
  fix: localeIsChosen
    ? "Write dates year first, like 2027-03-31, or set a locale that writes the day or the month first."
    : "Set locale in the workflow (en-GB for day first, en-US for month first), or write dates like 2027-03-31.",
  inConsole: fixAt(
    "locale",
    (label) => `Set ${label} (en-GB for day first, en-US for month first), or write dates like 2027-03-31.`,
  ),
});

/** Whether `readDate` would give a date or time, or throw because there are two. */
export function isTemporal({ text, typed }: Value, culture: Culture): boolean {
  if (typed && typed.kind !== "ambiguous") return "iso" in typed;
  return parseDate(text, culture.locale) !== undefined;
}

/** The date or time that the source gave or, failing that, the one that the text spells. Never guesses. */
export function readDate({ text, typed }: Value, culture: Culture): Temporal | undefined {
  if (typed && typed.kind !== "ambiguous") return "iso" in typed ? typed : undefined;
  const written = parseDate(text, culture.locale);
  if (!written) return undefined;
  if (typed) throw ambiguityError(typed);
  const settled = settleDate(written, written.custom ?? chosenDateOrder(culture));
  if (settled) return settled;
  throw new ProblemError({
    place: "",
    cause: "The date could have the day or the month first.",
    ...dateOrderFix(culture),
  });
}

/**
 * What a calendar and a clock in the workflow's zone show. All but instants are held in UTC, which has
 * no daylight saving to move them.
 */
export function wallClock({ kind, iso }: Temporal, culture: Culture): DateTime {
  if (kind === "instant") return DateTime.fromMillis(Date.parse(iso), { zone: culture.timeZone });
  const full = kind === "date" ? `${iso}T00:00` : kind === "time" ? `1970-01-01T${iso}` : iso;
  return DateTime.fromMillis(Date.parse(`${full}Z`), { zone: "utc" });
}

/** The moment at which the workflow's zone shows that date and time. */
export const moment = (temporal: Temporal, culture: Culture): DateTime =>
  temporal.kind === "instant" || culture.timeZone === "UTC"
    ? wallClock(temporal, culture)
    : wallClock(temporal, culture).setZone(culture.timeZone, { keepLocalTime: true });

/** A submission's timestamp. A date alone gives the start of that day; a time alone gives nothing. */
export function readInstant(value: Value, culture: Culture): Date | undefined {
  const temporal = readDate(value, culture);
  if (!temporal || temporal.kind === "time") return undefined;
  const instant = moment(temporal, culture);
  return instant.isValid ? instant.toJSDate() : undefined;
}

/**
 * Negative if `a` is earlier. Compares only what both have, so a timestamp is equal to its own day.
 * Undefined for a date against a time.
 */
export function compareDates(a: Temporal, b: Temporal, culture: Culture): number | undefined {
  const has = (kind: Temporal["kind"]): boolean => a.kind === kind || b.kind === kind;
  if (has("date") && has("time")) return undefined;
  const measure = (temporal: Temporal): number => {
    if (!has("date") && !has("time")) {
      return (has("instant") ? moment : wallClock)(temporal, culture).toMillis();
    }
    const { year, month, day, hour, minute, second } = wallClock(temporal, culture);
    return has("date") ? Date.UTC(year, month - 1, day) : (hour * 60 + minute) * 60 + second;
  };
  return measure(a) - measure(b);
}
