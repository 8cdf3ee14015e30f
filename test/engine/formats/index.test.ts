import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { FORMATS, listFormats, OUTPUT_FORMATS, readTemplate } from "../../../engine/formats/index.ts";

const SAMPLES = {
  docx: "examples/event-ticket/receipt.docx",
  pptx: "examples/certificate/certificate.pptx",
  xlsx: "examples/quote/quote.xlsx",
  pdf: "examples/parking-permit/application.pdf",
};

test.each(FORMATS)("a $extension template is known by its bytes", async ({ extension }) => {
  const { format, outline, formFields = [] } = await readTemplate(readFileSync(SAMPLES[extension]));
  expect(format).toBe(extension);
  expect([...outline, ...formFields]).not.toEqual([]);
});

test("a file whose name promises another format is refused", async () => {
  await expect(readTemplate(readFileSync(SAMPLES.pptx), "docx")).rejects.toThrow(
    "The file is named .docx, but it is a .pptx file.",
  );
});

test("a file of no format is told what it is, and what it could be", async () => {
  await expect(readTemplate(Buffer.from("{\\rtf1"))).rejects.toThrow(
    "The file is in Rich Text Format. Save or download it as a .docx, .pptx, .xlsx or .pdf file",
  );
});

test("the outputs and the wording follow from the list", () => {
  expect(OUTPUT_FORMATS).toEqual(["pdf", "google", "docx", "png", "pptx", "xlsx"]);
  expect(listFormats()).toBe("docx, pptx, xlsx or pdf");
});

test("importing the list loads no reader", async () => {
  const entry = "engine/formats/index.ts";
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  });
  const loaded = new Set([entry]);
  for (const file of loaded)
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind !== "dynamic-import") loaded.add(path);

  expect([...loaded].filter((file) => !/^engine\/formats\/([\w-]+\/)?index\.ts$/.test(file))).toEqual([
    "schemas/problem.ts",
    "engine/values/remembered.ts",
    "schemas/settings.ts",
  ]);
});
