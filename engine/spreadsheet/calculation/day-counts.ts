const DAY = 86_400_000;

const endsFebruary = (date: Date): boolean =>
  date.getUTCMonth() === 1 && new Date(+date + DAY).getUTCMonth() === 2;

/** With months of 30 days, from the day `first` of one date's month to the day `last` of the other's. */
const thirties = (start: Date, end: Date, first: number, last: number): number =>
  (end.getUTCFullYear() - start.getUTCFullYear()) * 360 +
  (end.getUTCMonth() - start.getUTCMonth()) * 30 +
  (last - first);

export function days360(start: Date, end: Date, isEuropean: boolean): number {
  const first = !isEuropean && endsFebruary(start) ? 30 : Math.min(30, start.getUTCDate());
  return thirties(start, end, first, Math.min(isEuropean || first === 30 ? 30 : 31, end.getUTCDate()));
}

/** `YEARFRAC` differs from `DAYS360` when it starts at the end of February. */
function americanDays(start: Date, end: Date): number {
  if (!endsFebruary(start)) return days360(start, end, false);
  return thirties(start, end, 30, endsFebruary(end) ? 30 : end.getUTCDate());
}

function yearLength(start: Date, end: Date): number {
  const [first, last] = [start.getUTCFullYear(), end.getUTCFullYear()];
  if (first === last || +end > Date.UTC(first + 1, start.getUTCMonth(), start.getUTCDate()))
    return (Date.UTC(last + 1, 0) - Date.UTC(first, 0)) / DAY / (last - first + 1);
  const leapDays = [first, last].map((year) => new Date(Date.UTC(year, 1, 29)));
  return leapDays.some((day) => day.getUTCMonth() === 1 && start <= day && day <= end) ? 366 : 365;
}

/** Nothing for a basis that there is not. */
export function yearFraction(start: Date, end: Date, basis: number): number | undefined {
  if (end < start) return yearFraction(end, start, basis);
  const days = (+end - +start) / DAY;
  return [
    americanDays(start, end) / 360,
    days / yearLength(start, end),
    days / 360,
    days / 365,
    days360(start, end, true) / 360,
  ][Math.trunc(basis)];
}
