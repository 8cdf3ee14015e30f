import { expect, test } from "vitest";
import { cultureOf } from "../values/support.ts";
import { columnOf, read } from "./support.ts";

/** What each text means in a column of its own: a number, an ISO date, "ambiguous" or nothing. */
async function meanings(texts: string[], locale?: string) {
  const table = await read(`No\tIt\n${texts.map((text) => `1\t${text}`).join("\n")}`, {
    culture: cultureOf(locale),
  });
  const values = columnOf(table, "It");
  expect(values.map((value) => value?.text)).toEqual(texts);
  const found = values.map((value) => {
    const typed = value?.typed;
    return typed && ("iso" in typed ? typed.iso : "value" in typed ? typed.value : typed.kind);
  });
  expect(table.columns[1]?.ambiguity !== undefined).toBe(found.includes("ambiguous"));
  return found;
}

test.each<[string, string[], string | undefined, unknown[]]>([
  ["one date settles the rest", ["01/02/2027", "13/02/2027"], undefined, ["2027-02-01", "2027-02-13"]],
  ["so does one with the month first", ["1/2/2027", "2/13/2027"], undefined, ["2027-01-02", "2027-02-13"]],
  ["the column outranks the locale", ["01/02/2027", "13/02/2027"], "en-US", ["2027-02-01", "2027-02-13"]],
  ["the locale settles what the column can't", ["01/02/2027"], "en-GB", ["2027-02-01"]],
  ["nothing is guessed", ["01/02/2027", "2027-02-13"], undefined, ["ambiguous", "2027-02-13"]],
  [
    "mixed orders settle nothing",
    ["1/2/2027", "13/2/2027", "2/13/2027"],
    undefined,
    ["ambiguous", "2027-02-13", "2027-02-13"],
  ],
  ["dots say nothing of slashes", ["01/02/2027", "13.02.2027"], undefined, ["ambiguous", "2027-02-13"]],
  ["a decimal comma settles points", ["1.200", "12,5"], undefined, [1200, 12.5]],
  ["a decimal point settles commas", ["1,200", "12.5"], "de-DE", [1200, 12.5]],
  ["the locale settles a mark", ["1.200", "7"], "de-DE", [1200, 7]],
  ["a lone mark is not guessed", ["1.200", "7"], undefined, ["ambiguous", 7]],
  ["dollars have commas for thousands", ["$1,200", "$12"], undefined, [1200, 12]],
  ["times and tick boxes have types", ["09:15", "TRUE"], undefined, ["09:15:00", true]],
])("%s", async (_, texts, locale, expected) => {
  expect(await meanings(texts, locale)).toEqual(expected);
});

test("codes are only text", async () => {
  const codes = [
    "00720",
    "+4915112345",
    "612 345 678",
    "4111222233334444",
    "TOP 10",
    "192.168.100.200",
    "=1+1",
  ];
  expect(await meanings(codes)).toEqual(codes.map(() => undefined));
});

test("each column is inferred alone, and an ambiguous one is named", async () => {
  const { columns } = await read("Start,End\n13/01/2027,01/02/2027\n");
  expect(columns[0]).toEqual({ name: "Start" });
  expect(columns).toMatchObject([
    { name: "Start" },
    {
      name: "End",
      ambiguity: { cause: expect.stringContaining('"End"'), fix: expect.stringContaining("locale") },
    },
  ]);
});
