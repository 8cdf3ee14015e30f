import { DateTime } from "luxon";
import { mistake } from "../../schemas/problem.ts";
import { EMPTY, type Value } from "../../schemas/value.ts";
import { readDate } from "../values/dates.ts";
import { type Definition, type Definitions, wholeNumber, wholeNumberFrom } from "./definition.ts";

/** Counts on the calendar, where no clock change has a part. The result is a day, without a time. */
const moving = (name: string, move: (day: DateTime, count: number) => DateTime): Definition => ({
  apply(input, [count = EMPTY], culture): Value {
    const date = readDate(input, culture);
    if (!date || date.kind === "time") {
      throw mistake(
        `The filter "${name}" needs a date, but the value is ${input.text.trim() ? "not one" : "empty"}.`,
        "Give it a day that exists, with its month and year, like 2027-03-31. For today, use _date.",
      );
    }
    const zone = date.kind === "instant" ? culture.timeZone : "utc";
    const day = DateTime.fromISO(date.iso, { zone }).setZone("utc", { keepLocalTime: true });
    const iso = move(day, wholeNumber(count) ?? 0).toISODate() ?? "";
    if (!/^\d{4}-/.test(iso))
      throw mistake("The result is past the year 9999.", "Check the date that goes in.");
    return { text: iso, typed: { kind: "date", iso } };
  },
});

export const CALENDAR: Definitions = {
  plus_days: {
    ...moving("plus_days", (day, days) => day.plus({ days })),
    example: "30",
    required: [wholeNumberFrom(-36_500, 36_500)],
  },
  plus_months: {
    ...moving("plus_months", (day, months) => day.plus({ months })),
    example: "1",
    required: [wholeNumberFrom(-1200, 1200)],
  },
  end_of_month: moving("end_of_month", (day) => day.endOf("month")),
};
