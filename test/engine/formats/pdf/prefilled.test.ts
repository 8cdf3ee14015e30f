import { describe, expect, test } from "vitest";
import { pdfText } from "../../../support/pdf.ts";
import { button, everythingIn, rawPdf, stream, tickedRows, widget } from "../../../support/pdf-template.ts";
import { fill, hasPoppler } from "./support.ts";

const DROPDOWN = "/FT/Ch/Ff 131072";
const PICTURE = "/FT/Btn/Ff 65536/MK<</I 8 0 R>>/AP<</N 8 0 R>>";
const ADA = { Name: "Ada" };

const formWith = (...others: string[]) =>
  rawPdf({
    annotations: [widget("Name", 9, "/FT/Tx/V(Before)"), ...others],
    objects: { 8: stream("% Portrait\n0 0 1 1 re f", "/BBox[0 0 200 20]") },
  });

const ANSWERED = formWith(
  widget("Town", 0, "/FT/Tx/V(Bath)/DV(York)"),
  button("Agreed", 1, "Yes", "/FT/Btn/V/Yes/AS/Yes"),
  widget("Zone", 2, `${DROPDOWN}/Opt[(Select one)[(s)(South)]]/V(s)`),
  widget("Photo", 3, PICTURE),
  widget("Code", 4, "/FT/Tx/Ff 8192/V(hunter2)"),
  widget("Firm", 5, "/FT/Tx/Ff 1/V(Acme)"),
);

describe.skipIf(!hasPoppler)("what a form holds in fields that nothing fills", () => {
  test("is listed once, with the ways out", async () => {
    const { problems } = await fill(ANSWERED, ADA).catch((error) => error);

    expect(problems).toMatchObject([
      {
        place: "",
        cause: expect.stringContaining(
          ': "Town" ("Bath"), "Agreed" (ticked), "Zone" ("South"), "Photo" (a picture), "Code" (a password).',
        ),
        fix: expect.stringMatching(/prefilled to "keep".*"empty"/),
      },
    ]);
  });

  test.each([true, false])("is emptied without a trace, with flatten %j", async (flatten) => {
    const pdf = await fill(ANSWERED, ADA, { flatten, prefilled: "empty", fields: { Town: "Wells" } });

    expect([pdfText(pdf), (await tickedRows(pdf)).includes(1)]).toEqual(["Wells Acme Ada", false]);
    expect(await everythingIn(pdf)).not.toMatch(/Bath|Portrait|hunter2|Before|\/V ?\(?s\b/);
  });

  test("is kept, but for a field that is given nothing", async () => {
    const pdf = await fill(ANSWERED, ADA, { prefilled: "keep", fields: { Code: "" } });

    expect([pdfText(pdf), (await tickedRows(pdf)).includes(1)]).toEqual(["Bath South Acme Ada", true]);
    expect(await everythingIn(pdf)).toContain("Portrait");
  });

  test.each([
    ["a read-only field", "/FT/Tx/Ff 1/V(Acme)", "Acme Ada"],
    ["a default", "/FT/Tx/V(Acme)/DV(Acme)", "Acme Ada"],
    ["a line to write on", "/FT/Tx/V(___)", "___ Ada"],
    ["an unticked box", "/FT/Btn/V/Off/AS/Off", "Ada"],
    ["a box that is ticked by default", "/FT/Btn/V/Yes/DV/Yes", "Ada"],
    ["a prompt", `${DROPDOWN}/Opt[(Please choose)(A)]/V(Please choose)`, "Please choose Ada"],
    ["a prompt between dashes", `${DROPDOWN}/Opt[[(0)(- Land -)](A)]/V(0)`, "- Land - Ada"],

    ["a hint that does not print", "/FT/Tx/F 0/V(Hint)", "Ada"],
  ])("stops nothing if it is %s", async (_, entries, text) => {
    expect(pdfText(await fill(formWith(widget("Other", 0, entries)), ADA))).toBe(text);
  });

  test.each([
    ["a dropdown's first option", [widget("Other", 0, `${DROPDOWN}/Opt[(North)(South)]/V(North)`)]],
    [
      "locked by a signature",
      [widget("Other", 0, "/FT/Tx/Ff 1/V(Bo)"), widget("By", 1, "/FT/Sig/V<</M(D:2020)>>")],
    ],
  ])("counts if it is %s", async (_, others) => {
    await expect(fill(formWith(...others), ADA)).rejects.toThrow(/prefilled.*"Other"/);
  });

  test("includes a total that only a script would work out", async () => {
    const form = formWith(widget("Total", 0, "/FT/Tx/V(0)/AA<</C<</S/JavaScript/JS(sum)>>>>"));

    await expect(fill(form, ADA)).rejects.toThrow(/would be empty: "Total"/);
    expect(pdfText(await fill(form, ADA, { prefilled: "empty" }))).toBe("Ada");
    expect(pdfText(await fill(form, { ...ADA, Total: 5 }))).toBe("5 Ada");
  });

  test("includes what is typed on the page, while a box that covers something stays and a note goes", async () => {
    const mark = (entries) => `/Rect[50 50 250 70]/AP<</N 8 0 R>>${entries}`;
    const typed = formWith(mark("/Subtype/FreeText/Contents(Bo)"));
    const shows = async (form, prefilled?) =>
      (await everythingIn(await fill(form, ADA, { prefilled }))).includes("Portrait");

    await expect(fill(typed, ADA)).rejects.toThrow(/typed text on page 1 \("Bo"\)/);
    expect([await shows(typed, "keep"), await shows(typed, "empty")]).toEqual([true, false]);
    expect(await shows(formWith(mark("/Subtype/Square/IC[0 0 0]")), "empty")).toBe(true);
    expect(await shows(formWith(mark("/Subtype/Text")))).toBe(false);
    await expect(shows(formWith(mark("/Subtype/Redact")), "keep")).rejects.toThrow(/marked for redaction/);
    await expect(shows(formWith("/Subtype/Square/IC[0]/Rect[0 0 9 9]"))).rejects.toThrow(/looks like/);
  });

  test("is left out of an editable form if it is a hidden picture", async () => {
    const pdf = await fill(formWith(widget("Photo", 0, `${PICTURE}/F 2`)), ADA, { flatten: false });
    expect(await everythingIn(pdf)).not.toContain("Portrait");
  });
});
