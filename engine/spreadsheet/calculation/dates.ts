import { SHORT_DATE } from "../local-pattern.ts";
import { serialOf } from "../typing.ts";
import { listOf } from "./arrays.ts";
import { days360, yearFraction } from "./day-counts.ts";
import { judged, numeric } from "./definitions.ts";
import { derived, type Operand, stringOf, truthOf, UNKNOWN } from "./operand.ts";
import type { Formula } from "./program.ts";
import type { Definition, Scope } from "./scope.ts";

const DAY = 86_400_000;
const SECONDS = 86_400;

const dayZero = (scope: Scope): number => serialOf(0, scope.calculation.program.model.countsFrom1904);
const dateAt = (serial: number, scope: Scope): Date => new Date((Math.floor(serial) - dayZero(scope)) * DAY);

function dated(time: number, scope: Scope, ...operands: Operand[]): Operand {
  if (!Number.isFinite(time)) throw UNKNOWN;
  return { ...derived(time / DAY + dayZero(scope), ...operands), date: operands[0]?.date ?? SHORT_DATE };
}

const part =
  (read: (date: Date, type: number) => number | undefined): Definition =>
  ([term, type], scope) => {
    const operand = scope.date(term);
    const value = read(dateAt(operand.value, scope), type ? scope.number(type).value : 1);
    if (value === undefined || Number.isNaN(value)) throw UNKNOWN;
    return { value, from: operand.from };
  };

const monthsLater =
  (keepsDay: boolean): Definition =>
  ([start, months], scope) => {
    const [from, count] = [scope.date(start), scope.number(months)];
    const date = dateAt(from.value, scope);
    const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + Math.trunc(count.value)];
    const end = Date.UTC(year, month + 1, 0);
    return dated(
      keepsDay ? Math.min(end, Date.UTC(year, month, date.getUTCDate())) : end,
      scope,
      from,
      count,
    );
  };

const span =
  (
    count: (start: Date, end: Date, third: Formula | undefined, scope: Scope) => number | undefined,
  ): Definition =>
  ([start, end, third], scope) => {
    const [one, other] = [scope.date(start), scope.date(end)];
    const value = count(dateAt(one.value, scope), dateAt(other.value, scope), third, scope);
    if (value === undefined || Number.isNaN(value)) throw UNKNOWN;
    return { value, from: one.from ?? other.from };
  };

const sinceMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;
const sinceNewYear = (date: Date): number => (+date - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY;
/** A week belongs to the year of its Thursday. */
const isoWeek = (date: Date): number =>
  Math.floor(sinceNewYear(new Date(+date + (3 - sinceMonday(date)) * DAY)) / 7) + 1;

function workdayTest(holidays: Formula | undefined, scope: Scope): (time: number) => boolean {
  const days = listOf([holidays], scope).flatMap(({ value }) => value ?? []);
  if (days.some((day) => typeof day !== "number")) throw UNKNOWN;
  const free = new Set(days.map((day) => +dateAt(Number(day), scope)));
  return (time) => sinceMonday(new Date(time)) < 5 && !free.has(time);
}

const timePart = (seconds: number, count: number): Definition =>
  numeric((time) => (time < 0 ? Number.NaN : Math.floor(Math.round(time * SECONDS) / seconds) % count));

export const DATES: Record<string, Definition> = {
  TODAY: (_, scope) => dated(Date.parse(scope.calculation.merge.now().slice(0, 10)), scope),
  NOW: (_, scope) => dated(Date.parse(`${scope.calculation.merge.now()}Z`), scope),
  DATE(terms, scope) {
    const operands = terms.map((term) => scope.number(term));
    const [year = 0, month = 0, day = 0] = operands.map(({ value }) => value);
    // Programs differ on the century of a short year.
    if (year > 0 && year < 1900) throw UNKNOWN;
    return dated(Date.UTC(year, month - 1, day), scope, ...operands);
  },
  YEAR: part((date) => date.getUTCFullYear()),
  MONTH: part((date) => date.getUTCMonth() + 1),
  DAY: part((date) => date.getUTCDate()),
  WEEKDAY: part((date, type) => [date.getUTCDay() + 1, sinceMonday(date) + 1, sinceMonday(date)][type - 1]),
  ISOWEEKNUM: part(isoWeek),
  WEEKNUM: part((date, type) => {
    if (type === 21) return isoWeek(date);
    const weekday = [date.getUTCDay(), sinceMonday(date)][type - 1];
    // Programs differ on the week in which a year ends.
    if (weekday === undefined || (date.getUTCMonth() === 11 && date.getUTCDate() - weekday > 25))
      return undefined;
    return Math.ceil((sinceNewYear(date) - weekday) / 7) + 1;
  }),
  EDATE: monthsLater(true),
  EOMONTH: monthsLater(false),
  DAYS: span((end, start) => (+end - +start) / DAY),
  DATEDIF: span((start, end, unit, scope) => {
    const years = end.getUTCFullYear() - start.getUTCFullYear();
    const months =
      years * 12 + end.getUTCMonth() - start.getUTCMonth() - Number(end.getUTCDate() < start.getUTCDate());
    const counts = { D: (+end - +start) / DAY, M: months, Y: Math.floor(months / 12), YM: months % 12 };
    return end < start ? undefined : counts[stringOf(scope.value(unit)).toUpperCase() as keyof typeof counts];
  }),
  DAYS360: span((start, end, method, scope) => days360(start, end, truthOf(scope.value(method)))),
  YEARFRAC: span((start, end, basis, scope) => yearFraction(start, end, scope.number(basis).value)),
  NETWORKDAYS: span((start, end, holidays, scope) => {
    const isWorkday = workdayTest(holidays, scope);
    scope.calculation.spend(Math.abs(+end - +start) / DAY / 7 || 0, "arrays");
    let count = 0;
    for (let time = Math.min(+start, +end); time <= Math.max(+start, +end); time += DAY)
      count += Number(isWorkday(time));
    return end < start ? -count : count;
  }),
  WORKDAY([start, days, holidays], scope) {
    const [from, count] = [scope.date(start), scope.number(days)];
    const isWorkday = workdayTest(holidays, scope);
    let [time, left] = [+dateAt(from.value, scope), Math.abs(Math.trunc(count.value))];
    scope.calculation.spend(left / 5, "arrays");
    while (left > 0) {
      time += Math.sign(count.value) * DAY;
      if (Number.isNaN(+new Date(time))) throw UNKNOWN;
      left -= Number(isWorkday(time));
    }
    return dated(time, scope, from, count);
  },
  TIME: numeric((hours, minutes, seconds) => {
    const all = Math.trunc(hours) * 3600 + Math.trunc(minutes) * 60 + Math.trunc(seconds);
    return all < 0 ? Number.NaN : (all % SECONDS) / SECONDS;
  }),
  HOUR: timePart(3600, 24),
  MINUTE: timePart(60, 60),
  SECOND: timePart(1, 60),
  "WORKDAY.INTL": judged(1, 1),
  "NETWORKDAYS.INTL": judged(2),
};
