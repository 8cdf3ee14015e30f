import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Template } from "../../../../app/documents/template.ts";
import { needsSamples, SAMPLES } from "../../../support/needs.ts";
import { pdfText } from "../../../support/pdf.ts";
import { fill, hasPoppler } from "./support.ts";

const FOLDER = join(SAMPLES, "pdf-forms");
const isReady = needsSamples() && hasPoppler;

describe.skipIf(!isReady)("other people's forms", () => {
  test.each(isReady ? readdirSync(FOLDER) : [])("%s takes a value in every field", async (name) => {
    const bytes = readFileSync(join(FOLDER, name));
    const fields = (await Template.read(bytes)).layout?.fields ?? [];
    const values = { text: "ŧ", checkbox: "yes", image: "" };
    const data = Object.fromEntries(
      fields.map(({ name, kind, options }) => [name, values[kind] ?? options.at(-1)]),
    );
    const filled = fields.map(({ value: _, ...field }) =>
      field.kind === "text" ? { ...field, value: "ŧ" } : field,
    );
    const boxes = fields.filter(({ kind }) => kind === "text").flatMap((field) => field.boxes);

    for (const flatten of [true, false]) {
      const pdf = await fill(bytes, data, { flatten, prefilled: "keep" });
      expect(pdfText(pdf).match(/ŧ/g)).toHaveLength(boxes.length);
      expect(spawnSync("pdftoppm", ["-r", "10", "-"], { input: pdf }).stderr.toString()).toBe("");
      expect((await Template.read(pdf)).layout?.fields).toMatchObject(flatten ? [] : filled);
    }
  });

  test.each(isReady ? readdirSync(FOLDER) : [])("%s stops only if it has someone's answers", async (name) => {
    const bytes = readFileSync(join(FOLDER, name));
    const template = await Template.read(bytes);
    const data = { [template.layout?.fields.find(({ kind }) => kind === "text")?.name ?? ""]: "ŧ" };
    const textWith = (prefilled?: "keep" | "empty") => fill(bytes, data, { prefilled }).then(pdfText);

    if (name !== "pdflib-sample_form.pdf") expect(await textWith()).toContain("ŧ");
    else {
      await expect(textWith()).rejects.toThrow('"SSN" ("111111111")');
      expect(await textWith("keep")).toContain("Timbuktu");
      expect(await textWith("empty")).not.toContain("Timbuktu");
    }
  });
});
