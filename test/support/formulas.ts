import type { Cell } from "./xlsx.ts";

/** Columns A to C of rows 1 to 4, which the formulas below read. */
export const TABLE: Cell[][] = [
  ["{{name}}", "{{amount}}", { value: "{{day}}", format: "yyyy-mm-dd" }],
  ["bob", 20, 46450],
  ["cy", 5, 46477],
  ["Bob", 40, 46752],
];
export const RECORD = { name: "ann o'neil", amount: 1234.5, day: "2027-03-01" };

/** A formula in braces is an array formula. */
export const cellFor = (formula: string, name: string): Cell =>
  formula.startsWith("{")
    ? {
        xml: `<f t="array" ref="${name}">${formula.slice(2, -1).replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</f>`,
      }
    : formula;

export const RESULTS: [formula: string, result: string | number][] = [
  ['=TEXT(B1,"#,##0.00")', "1,234.50"],
  ['=TEXT(C1,"dddd, d mmmm yyyy")', "Monday, 1 March 2027"],
  ['=TEXT(C1,"mm/dd/yy")&TEXT(B3,"-000")', "03/01/27-005"],
  ['=TEXT(B3/40,"0.0%")', "12.5%"],
  ['=TEXT(-B2,"$0.00;($0.00)")', "($20.00)"],
  ['=TEXT(B3/4,"[h]:mm")', "30:00"],
  ['=TEXT(1.005,"0.00")', "1.01"],
  ['=TEXT(A2,"0.00")', "bob"],
  ['=TEXT("720","00000")', "00720"],
  ["=PROPER(A1)", "Ann O'Neil"],
  ['=MID(A1,FIND(" ",A1)+1,3)&SEARCH("N",A1,3)', "o'n3"],
  ['=IFERROR(FIND("z",A1),"none")', "none"],
  ['=SUBSTITUTE(A1,"n","$&",2)&REPLACE(A2,2,1,"i")&REPT("*",2)&CHAR(65)', "an$& o'neilbib**A"],
  ['=_xlfn.TEXTJOIN(", ",TRUE,A2:A3,"",B2)&_xlfn.CONCAT(B2:B3)', "bob, cy, 20205"],
  ["=IF(EXACT(A2,A4),1,2)", 2],
  ["=CEILING(B1,100)+FLOOR(4.35,0.05)+MROUND(B1,5)", 2539.35],
  ["=QUOTIENT(B1,B2)*SIGN(-B3)+LOG(1000)+LN(EXP(2))", -56],
  ["=ROUND(PMT(0.05/12,24,-B1),2)", 54.16],
  ["=ROUND(IPMT(0.01,3,12,-1000)*100,0)&ROUND(PPMT(0.01,3,12,-1000),0)", "84280"],
  ["=ROUND(FV(0.1,2,-10,-100,1)+PV(0.1,2,-121)+NPV(0.1,11,121),2)", 464.1],
  ['=CHOOSE(WEEKDAY(C1),"a","b")&WEEKDAY(C1,2)&WEEKDAY(C1,3)', "b10"],
  ["=WEEKNUM(C1)&WEEKNUM(C1-1,2)&_xlfn.ISOWEEKNUM(DATE(2027,1,1))", "10953"],
  ['=DATEDIF(C1,C4,"m")&DATEDIF(DATE(2000,3,2),C1,"Y")&_xlfn.DAYS(C3,C1)', "92630"],
  ["=NETWORKDAYS(C1,C3,C2:C2)", 22],
  ["=WORKDAY(C1,5,C2:C3)-WORKDAY(C1,-1)", 11],
  ["=HOUR(TIME(25,30,0))&MINUTE(0.7)&SECOND(0.00001)", "1481"],
  ['=_xlfn.SWITCH(A3,"bob",1,"CY",2,3)&_xlfn.SWITCH(B3,1,"a","b")', "2b"],
  ["=IF(_xlfn.XOR(ISEVEN(B2),ISODD(B2)),1,0)", 1],
  ["=MEDIAN(B1:B4)+PRODUCT(B2:B3)+LARGE(B1:B4,2)+SMALL(B1:B4,1)", 175],
  ["=RANK(B2,B1:B4)&RANK(B2,B1:B4,1)&ROUND(STDEV(B2:B4),0)&VARP(B2,B4)", "3218100"],
  ['=AVERAGEIF(A1:A4,"bob",B1:B4)+_xlfn.MAXIFS(B1:B4,A1:A4,"bob")+_xlfn.MINIFS(B1:B4,B1:B4,">5")', 90],
  ['=COUNTIF(A1:A4,"*o*")&COUNTIF(A1:A4,"<>b*b")&COUNTBLANK(A1:B4)&COLUMNS(A1:C1)&COLUMN(B1)', "32032"],
  ['=SUM(SUMIF(A1:A4,{"bob","cy"},B1:B4))', 65],
  ['=IF(OR(A3={"bob","cy"}),1,0)', 1],
  ['=LOOKUP(B2,{0,10,50},{"C","B","A"})&VLOOKUP(B3,{1,"x";5,"y"},2,0)', "By"],
  ['=LOOKUP(2,1/(A1:A4="bob"),B1:B4)', 40],
  ['=SUMPRODUCT(MAX((A1:A4="bob")*B1:B4))', 40],
  ['=SUMPRODUCT((A2:A4="cy")*B2:C4)', 46482],
  ["=SUMPRODUCT(1/COUNTIF(A1:A4,A1:A4))", 3],
  ["=SUMPRODUCT(B2:B4*ROW(B2:B4))", 215],
  ["=SUM(INDEX(B2:C4,2,0))", 46482],
  ["{=SUM(B2:B4*B2:B4)}", 2025],
  ['{=AVERAGE(IF(A1:A4="bob",B1:B4))}', 30],
  ['{=MEDIAN(IF(A1:A4="bob",B1:B4))}', 30],
  ['{=MIN(IF(B1:B4>5,B1:B4,""))}', 20],
  ['{=INDEX(B1:B4,MATCH(1,(A1:A4="bob")*(B1:B4>20),0))}', 40],
  ['{=_xlfn.TEXTJOIN("+",TRUE,IF(B1:B4<30,A1:A4,""))}', "bob+cy"],
  ["{=INDEX(A1:A4,SMALL(IF(B1:B4<30,ROW(B1:B4)),2))}", "cy"],
  ["{=SUM(IFERROR(100/(B2:B4-20),0)*3)}", -5],
  ["{=SUM(LEN(A2:A4)*TRANSPOSE(B2:B3))}", 200],
];
