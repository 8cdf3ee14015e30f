import fc from "fast-check";
import { expect, test } from "vitest";
import { parseLines } from "../../../engine/rows/csv-lines.ts";
import { namesOf, read, textsOf, warningsOf } from "./support.ts";

const PEOPLE = [
  ["Name", "Fee"],
  ["Ada", "12"],
  ["Bo", "7"],
];

test.each([
  ["commas", "Name,Fee\nAda,12\nBo,7"],
  ["semicolons", "Name;Fee\nAda;12\nBo;7\n"],
  ["tabs", "Name\tFee\nAda\t12\nBo\t7\n"],
  ["pipes", "Name|Fee\nAda|12\nBo|7\n"],
  ["a sep= line", "\ufeffsep=~\r\nName~Fee\r\nAda~12\r\nBo~7\r\n"],
  ["spaces after separators", 'Name, Fee\nAda, "12"\nBo, 7\n'],
  ["mixed line ends", "Name,Fee\r\nAda,12\rBo,7\r\r\n\x1a"],
  ["empty rows", '\n,\nName,Fee\n\nAda,12\n" ",\n,,,\nBo,7\n\n'],
  ["closing separators", "Name,Fee\nAda,12,\nBo,7,\n"],
  ["an empty column", "Name,,Fee,\nAda,,12,\nBo,,7,\n"],
  ["a title", "Fees; spring term\n\nName,Fee\nAda,12\nBo,7\n"],
  ["a title with a comma", "Fees, spring\nName;Fee\nAda;12\nBo;7\n"],
  ["a padded title and a note", "Fees,,\nExported:,2027-03-01,\n,,\nName,Fee,\nAda,12,\nBo,7,\n"],
  ["two exports joined", "\ufeffName,Fee\nAda,12\n\ufeffName,Fee\nBo,7\n"],
  ["units and totals", "Name,Fee\n,EUR\nAda,12\nBo,7\nTotal,19.00\n"],
  ["values that guard their zeros", 'Name,Fee\nAda,="12"\nBo,"=""7"""\n'],
  ["values padded with zero bytes", "Name,Fee\nAda\0,12\nBo,7\n"],
  ["a code fence", "```csv\nName,Fee\nAda,12\nBo,7\n```\n"],
])("a file with %s is read", async (_, content) => {
  const table = await read(content);
  expect(textsOf(table)).toEqual(PEOPLE);
  expect([...table.rows()].map(({ problem }) => problem)).toEqual([undefined, undefined]);
});

test("values stay as written", async () => {
  const table = await read('A,B,C,D,E\n00720, two  spaces ,=1+1,27" screen,"a ""b"",\r\nc"\n');
  expect(textsOf(table)[1]).toEqual(["00720", " two  spaces ", "=1+1", '27" screen', 'a "b",\nc']);
});

test.each([
  ["Name;Fee\nAda;1,50\nBo;2,50\n", ["Name", "Fee"]],
  ["Name;Address\nAda;Main St, Flat B, Oslo\nBo;High St, Flat C, Rome\n", ["Name", "Address"]],
  ["Last, first;Fee\nKing, Ada;1\n", ["Last, first", "Fee"]],
  ['Name;Address\nAda;"Flat B, Mill\nMain St, West\nOslo, Norway"\n', ["Name", "Address"]],
  ["Name,Ticks\nAda,a;b;c\nBo,a;b;c\n", ["Name", "Ticks"]],
  ["Fee\n1,50\n2,50\n", ["Fee"]],
  ["Name\nAda\nKing, Bo\nCy\nDi\n", ["Name"]],
  ["Name,,City\nAda,x,Oslo\nBo,y,Rome\n", ["Name", "Column B", "City"]],
  ["Name,2026,2027\nAda,1,2\n", ["Name", "2026", "2027"]],
  ["Name:,City:\nAda,Oslo\n", ["Name:", "City:"]],
])("the columns of %j are %j", async (content, names) => {
  expect(namesOf(await read(content))).toEqual(names);
});

test("the workflow's fields find a header that its shape does not", async () => {
  expect(textsOf(await read("Guests\nName\nAda\n", { knownFields: ["name"] }))).toEqual([["Name"], ["Ada"]]);
  const table = await read("Club,Chess\nName,City\nAda,Oslo\n", { knownFields: ["City", "Other"] });
  expect(namesOf(table)).toEqual(["Name", "City"]);
  expect(warningsOf(table)).toContain("rows.csv, line 1: This is left out as a title");
});

test("an answer that is a field's name does not make its row the header", async () => {
  const table = await read("Email of guest,Reach by\nada@example.org,Email\n", { knownFields: ["Email"] });
  expect(namesOf(table)).toEqual(["Email of guest", "Reach by"]);
});

test("repeated, empty and multi-line headers get names of their own", async () => {
  const table = await read('Name,Name ,Name (2),,"Your\r\n town",Name\na,b,c,d,e,f\n');
  expect(namesOf(table)).toEqual(["Name", "Name (3)", "Name (2)", "Column D", "Your town", "Name (4)"]);
});

test("rows know their numbers, and can be gone through again", async () => {
  const table = await read('sep=,\nA,B\n"x\r\ny",1\n\nz,2\n');
  expect([...table.rows(), ...table.rows()].map(({ line }) => line)).toEqual([2, 4, 2, 4]);
  expect(table.size).toBe(2);
});

test("a row with too many cells is marked, and the rest go on", async () => {
  const table = await read("Name,City,Note\nAda,Oslo,\nKing, Bo,Rome,late\nKing, Cy,Bern,\nDi,Graz,ok\n");
  expect([...table.rows()].map(({ problem }) => problem?.place)).toEqual([
    undefined,
    "rows.csv, line 3",
    "rows.csv, line 4",
    undefined,
  ]);
});

test("a short row has every column, and a warning", async () => {
  const table = await read("Name,City\nAda\nBo,Rome\n");
  expect(textsOf(table)[1]).toEqual(["Ada", ""]);
  expect(warningsOf(table)).toContain("line 2: There are fewer cells");
});

test("a stray quote that joins lines marks their row", async () => {
  const table = await read('Name,City\n"Big Al,Oslo\nBo "B" Berg,Rome\nCy,Bern\n');
  const [joined, last] = [...table.rows()];
  expect(joined?.problem?.cause).toContain("up to line 3");
  expect(last).toMatchObject({ line: 3 });
});

test.each(["", "sep=,\n"])("rows are numbered as a spreadsheet shows them, after %j", async (start) => {
  const table = await read(`${start}Name,Address\nAda,"1 Quay\nOslo"\nBo,Rome\n\nCy,Bern\n`);
  expect([...table.rows()].map(({ line }) => line)).toEqual([2, 3, 5]);
});

const outcomesOf = async (...lines: string[]) =>
  [...(await read(`${lines.join("\n")}\n`)).rows()].map(({ line, problem }) =>
    problem ? `${line} bad` : line,
  );

test.each([
  ["that does not add up is bad", ["Ada,Rome,12", "Total,,7"], [2, "3 bad"]],
  ["with a longer name that does not add up is bad", ["Ada,Rome,12", "Total due,,7"], [2, "3 bad"]],
  ["above another row is left out", ["Ada,Rome,12", "Bo,Oslo,7", ",Total:,19", "Cy,Bern,1"], [2, 3, 5]],
  [
    "for each group is left out",
    ["A,Rome,1", "A,Rome,2", "A Total,,3", "B,Oslo,4", "Subtotal,,4", "Grand Total,,7"],
    [2, 3, 5],
  ],
  ["with a town of its own is a firm", ["Shell,London,12", "Total,Paris,12"], [2, 3]],
  ["with a fuller name is a firm", ["Shell,London,12", "Total Ltd,,7", "BP,London,1"], [2, 3, 4]],
])("a row called Total %s", async (_, lines, outcomes) => {
  expect(await outcomesOf("Client,Town,Fee", ...lines)).toEqual(outcomes);
});

test.each([
  ["has lost a separator is bad", "Cy 3,Bern", "4 bad"],
  ["is a note is bad", "Exported on Monday", "4 bad"],
  ["only lacks its empty last cell is a record", "Cy,3", 4],
])("a short line that %s", async (_, line, outcome) => {
  expect(await outcomesOf("Name,Fee,Town", "Ada,1,Rome", "Bo,2,Oslo", line)).toEqual([2, 3, outcome]);
});

test.each([
  [
    "where other lines keep their empty last cell is bad",
    ["Ada,Rome,", "Cy,Bern", "Bo,Oslo,Hi"],
    [2, "3 bad", 4],
  ],
  ["that itself ends in an empty cell is bad", ["Ada,Rome,Hi", "Bern,", "Bo,Oslo,Hi"], [2, "3 bad", 4]],
  ["from a program that drops empty last cells runs", ["Ada,Rome,Hi", "Cy,Bern", "Bo,Oslo,Hi"], [2, 3, 4]],
  ["among others, as Excel writes them, runs", ["Ada,Rome,", "Bo,Oslo,Hi", "Cy,Bern", "Di,"], [2, 3, 4, 5]],
])("a short line %s", async (_, lines, outcomes) => {
  const table = await read(`Name,Town,Note\n${lines.join("\n")}\n`, { knownFields: ["Name", "Note"] });

  expect([...table.rows()].map(({ line, problem }) => (problem ? `${line} bad` : line))).toEqual(outcomes);
});

const WHOLE = ["Name,Email,Town,Fee", "Ada,a@example.org,Rome,1", "Bo,b@example.org,Oslo,2"];

test.each([
  ["a value broken in two", [...WHOLE, "Di,d@example.org,Main St", "Graz,4"], [2, 3, "4 bad", "5 bad"]],
  [
    "one broken in three",
    [...WHOLE, "Di,d@example.org,Flat 1", "Main St", "Graz,4"],
    [2, 3, "4 bad", "5 bad", "6 bad"],
  ],
  [
    "one broken among words",
    ["Name,Street,Town", "Ada,High St,", "Di,Flat B", "Main St,Graz", "Bo,Low St,Oslo"],
    [2, "3 bad", "4 bad", 5],
  ],
  ["a lost address beside one whole row", [...WHOLE.slice(0, 2), "Di,Graz,4"], [2, "3 bad"]],
  [
    "a lost address where no row is whole",
    [`${WHOLE[0]},Note`, ...WHOLE.slice(1), "Di,Graz,4"],
    [2, 3, "4 bad"],
  ],
  ["another separator", ["Name,Fee", "Ada,1", "Di;4", "Bo,2"], [2, "3 bad", 4]],
  ["a database's count", ["Name,Fee", "Ada,1", "Bo,2", "(2 rows affected)"], [2, 3, "4 bad"]],
  ["rows that all lack their last cell", [`${WHOLE[0]},Note`, ...WHOLE.slice(1)], [2, 3]],
  ["a name alone", ["Name,Fee", "Ada,1", "Di", "Bo,2"], [2, 3, 4]],
])("short lines from %s", async (_, lines, outcomes) => {
  expect(await outcomesOf(...lines)).toEqual(outcomes);
});

test("a file without a header is warned of", async () => {
  expect(warningsOf(await read("Ada,ada@example.org\nBo,bo@example.org\n"))).toContain("looks like a record");
});

test("a header alone is a table without rows", async () => {
  expect(textsOf(await read("Name,Fee\n"))).toEqual([["Name", "Fee"]]);
});

test.each([
  ["", "rows.csv: The file is empty."],
  ['A,B\n1,2\n"3,4\n5,6\n', "rows.csv, line 3: A quotation mark opens a value and nothing closes it"],
  ["%PDF-1.7\n", "rows.csv: The file is a PDF."],
  ["<!DOCTYPE html><html>", "sign-in page"],
  ["\x01\x02\x03\x04\x05\x06\x07", "not text"],
  [`${"a,".repeat(2001)}\n`, "limit of 2,000 columns"],
])("unusable file %# is refused with its cause", async (content, words) => {
  await expect(read(content)).rejects.toThrow(words);
});

test("any table written by the rules is read back", async () => {
  const cell = fc.array(fc.constantFrom("a", "é", "7", ",", ";", "\t", "|", '"', "\n", " "), {
    maxLength: 5,
  });
  const row = fc.array(
    cell.map((parts) => `x${parts.join("")}`),
    { minLength: 3, maxLength: 3 },
  );
  const separators = fc.constantFrom(",", ";", "\t", "|");
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { maxLength: 6 }),
      separators,
      fc.constantFrom("\n", "\r\n"),
      async (rows, separator, end) => {
        const quoted = (text: string) =>
          /["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
        const all = [["One", "Two", "Three"], ...rows];
        expect(textsOf(await read(all.map((cells) => cells.map(quoted).join(separator)).join(end)))).toEqual(
          all,
        );
      },
    ),
    { numRuns: 400 },
  );
});

test("lines without quotes are read alike whether or not a later line has some", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "1", " ", ",", ";", "\n", "é", "="), maxLength: 40 });
  fc.assert(
    fc.property(text, (lines) => {
      const read = (last) => parseLines(`${lines}\n${last}`, { separator: ",", isSpaced: false }, 1);
      expect(read("z")).toEqual(read('"z"'));
    }),
  );
});
