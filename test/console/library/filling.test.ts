import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dataOf, fieldsToSend, initialOf } from "../../../console/src/library/answers.ts";
import { OPEN_FONTS } from "../../../infra/open-fonts.ts";
import { instantConverter } from "../../support/instant-converter.ts";
import { needsPdf, pdfText } from "../../support/pdf.ts";
import { button, rawPdf, tickedRows, widget } from "../../support/pdf-template.ts";
import { project } from "../../support/project.ts";
import { served } from "../support/served.ts";
import { fileOf, order } from "./support.ts";

async function filling(name: string, bytes: Uint8Array) {
  const p = project();
  const { call } = await served(p, {
    converter: { ...instantConverter, fonts: OPEN_FONTS },
    env: { PAPERLINE_CONFIG_DIR: p.path("config") },
  });
  const { id } = await call("addLibraryTemplate", { file: fileOf(name, bytes) });
  const { fields } = await call("readLibraryTemplate", { id });
  /** As the page sends it. */
  async function make(typed: object, prefilled?: "keep" | "empty") {
    const answers = new Map(Object.entries(typed));
    const data = await dataOf(fieldsToSend(fields, answers, prefilled), answers, "en");
    return call("makeDocument", order(id, data, { prefilled, asPdf: true }));
  }
  return { ...p, call, fields, make };
}

describe.skipIf(!needsPdf())("Fill in", () => {
  test("takes several choices where the form's list does", async () => {
    const annotations = [widget("Days", 0, "/FT/Ch/Ff 2097152/Opt[(Mon)(Tue)(Wed)]/Rect[10 100 210 200]")];
    const { fields, make } = await filling("Form.pdf", rawPdf({ annotations }));

    expect(fields).toMatchObject([{ choices: ["Mon", "Tue", "Wed"], takesSeveral: true }]);
    expect(pdfText(await make({ Days: "Mon, Wed" }))).toBe("Mon Wed");
  });

  test("leaves a form's boxes and choices as the form has them, until they are changed", async () => {
    const ticked = "/FT/Btn/V/Yes/AS/Yes";
    const annotations = [
      button("Empty", 0),
      button("Usual", 1, "Yes", `${ticked}/DV/Yes`),
      button("Earlier", 2, "Yes", ticked),
      widget("Zone", 5, "/FT/Ch/Ff 131072/Opt[(North)(South)]/V(South)/DV(South)"),
    ];
    const { fields, make } = await filling("Form.pdf", rawPdf({ annotations }));
    const ticks = async (...given: Parameters<typeof make>) =>
      (await tickedRows(await make(...given))).filter((row) => row < 3);

    expect(fields.map((one) => initialOf(one, "keep"))).toEqual([undefined, true, true, "South"]);
    expect(fields.map((one) => initialOf(one, "empty"))).toEqual([undefined, true, undefined, "South"]);
    await expect(make({})).rejects.toThrow("prefilled");
    expect(await ticks({}, "keep")).toEqual([1, 2]);
    expect(await ticks({}, "empty")).toEqual([1]);
    expect(await ticks({ Empty: true, Usual: false, Earlier: false }, "keep")).toEqual([0]);
    expect(pdfText(await make({}, "keep"))).toContain("South");
    expect(pdfText(await make({ Zone: "" }, "keep"))).not.toContain("South");
  });

  test("tells a problem by its input's label, and logs a document by its template and person", async () => {
    const { call, make, log } = await filling(
      "Permit.pdf",
      readFileSync("examples/parking-permit/application.pdf"),
    );
    const typed = { "applicant.name": "Ada Byron", "vehicle.registration": "AB12 CDE" };
    const said = "Registration: The value has 8 characters, and the field takes at most 7. Correct it.";

    await expect(make(typed)).rejects.toThrow(said);
    await make({ ...typed, "vehicle.registration": "AB12CDE" });
    const rows = await Promise.all((await log()).map(({ id }) => call("logEntry", { id })));
    expect(rows.map(({ title, message, origin }) => [title, message, origin]).sort()).toEqual([
      ["Permit: Ada Byron", "", "Filled in by you"],
      ["Permit: Ada Byron", said, "Filled in by you"],
    ]);
  });
});
