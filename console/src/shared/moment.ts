const FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const momentOf = (time: string | number): string => FORMAT.format(new Date(time));
