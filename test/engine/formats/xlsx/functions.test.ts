import { expect, test } from "vitest";
import { cellsOf, found, merged, sheetXml, xlsx } from "../../../support/xlsx.ts";

const list = {
  name: "List",
  rows: [
    ["Ann Lee", 1],
    ["Bob Ray", 2],
    ["B*", 3],
  ],
};
const fileOf = (formula: string, options = {}) =>
  merged(xlsx([{ rows: [["{{n}}", formula]] }, list]), { n: 1234.565 }, options);
const resultIn = (file: Uint8Array) => found(sheetXml(file), /<\/f><v>([^<]*)/)[0];
const doubling = Array.from({ length: 40 }, (_, at) => `v_${at + 1},v_${at}+v_${at}`);

test.each<[string, string | undefined]>([
  ["=_xlfn.LET(_xlpm.x,INT(A1),_xlpm.y,_xlpm.x+1,_xlpm.y*2)", "2470"],
  ["=_xlfn.LET(x,1,_xlfn.LET(x,x+1,x)*10+x)", "21"],
  ["=_xlfn.LET(all,List!B1:B3,SUM(all))", "6"],
  [`=_xlfn.LET(v_0,A1,${doubling},v_40)`, undefined],
  ["=DAYS360(DATE(2027,1,15),DATE(2027,3,31))", "76"],
  ["=DAYS360(DATE(2027,1,15),DATE(2027,3,31),TRUE)", "75"],
  ["=DAYS360(DATE(2027,2,28),DATE(2027,3,31))", "30"],
  ["=YEARFRAC(DATE(2027,2,28),DATE(2028,2,29))", "1"],
  ["=YEARFRAC(DATE(2027,7,1),DATE(2027,1,1),4)", "0.5"],
  ["=YEARFRAC(DATE(2027,9,1),DATE(2028,3,2),1)", "0.5"],
  ["=ROUND(YEARFRAC(DATE(2027,1,1),DATE(2029,1,1),1)*1096/3,6)", "731"],
  ["=ROUND(RATE(48,-200,8000),8)", "0.00770147"],
  ["=RATE(10,-100,1000)", "0"],
  ["=RATE(10,100,1000)", undefined],
  ["=FIXED(A1)", "1,234.57"],
  ["=FIXED(-A1,-1,TRUE)", "-1230"],
  ["=DOLLAR(A1,1)", "$1,234.6"],
  ['=VLOOKUP("*RAY",List!A1:B3,2,0)', "2"],
  ['=MATCH("B*",List!A1:A3,0)', "2"],
  ['=MATCH("B~*",List!A1:A3,0)', "3"],
  ['=IFERROR(MATCH("A?n",List!A1:A3,0),9)', "9"],
  ['=_xlfn.XLOOKUP("B*",List!A1:A3,List!B1:B3)', "3"],
  ['=_xlfn.XLOOKUP("B?b*",List!A1:A3,List!B1:B3,0,2)', "2"],
])("%s stores %s", async (formula, result) => {
  expect(resultIn(await fileOf(formula))).toBe(result);
});

test("FIXED and DOLLAR have the locale's separators, in whichever program", async () => {
  const swapped = (call: string) =>
    `=SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(${call},MID(FIXED(10000,0),3,1),"|"),MID(FIXED(0,1),2,1),","),"|",".")`;
  const fixed = await fileOf("=FIXED(A1)", { locale: "de-DE" });
  const dollar = await fileOf("=DOLLAR(A1)", { locale: "de-DE" });

  expect([cellsOf(fixed).B1, resultIn(fixed)]).toEqual([swapped("FIXED(A1)"), "1.234,57"]);
  expect([cellsOf(dollar).B1, resultIn(dollar)]).toEqual([swapped("DOLLAR(A1)"), undefined]);
});
