import { expect, onTestFinished, test, vi } from "vitest";
import { converterAlone } from "../../../app/documents/converters.ts";
import { Template } from "../../../app/documents/template.ts";
import { Instance } from "../../../infra/runtimes/cloud/instance.ts";
import { deploymentPorts } from "../../../infra/runtimes/cloud/ports.ts";
import { DEFAULTS } from "../../engine/layout/random.ts";
import { docx, footnoteMark, paragraph } from "../../support/docx.ts";
import { startGotenberg } from "../../support/gotenberg.ts";
import { LETTER } from "../../support/project.ts";
import { plainConverter } from "../../support/stacks.ts";
import { desk, OWNER } from "./desk.ts";

const letter = (body = "Dear {{Name}},") => docx(body, { styles: DEFAULTS, footnotes: ["Note"] });

async function deskWithGotenberg() {
  const toPdf = vi.fn(plainConverter.toPdf);
  const gotenberg = await startGotenberg({ ...plainConverter, toPdf });
  onTestFinished(gotenberg.stop);
  return { ...(await desk("form", { PAPERLINE_GOTENBERG_URL: gotenberg.url })), toPdf };
}

test("a deployment's check says which way each template takes", async () => {
  const d = await deskWithGotenberg();
  d.write("plain.docx", letter());
  d.write("noted.docx", letter(paragraph("{{Name}}", footnoteMark(1))));
  const documents = ["plain", "noted"].map((id) => ({
    ...LETTER,
    id,
    template: `${id}.docx`,
    formats: ["pdf"],
  }));
  d.setWorkflow({ ...d.workflow, documents, emails: [] });

  expect((await d.check()).pdfWays).toEqual([
    { document: "plain", way: "layout" },
    { document: "noted", way: "converter", reason: "a filled paragraph has a footnote" },
  ]);
});

test("a deployment's second instance sends Gotenberg its records, and no blank", async () => {
  const d = await deskWithGotenberg();
  async function conversionsOfNewInstance() {
    const { accountOf } = deploymentPorts(new Instance(d.instance.env, d.clock), d.ports);
    const converter = converterAlone(accountOf(OWNER).converter);
    const template = await Template.read(letter());
    d.toPdf.mockClear();
    for (const Name of ["Ada", "Bo", "Cy", "Di"])
      await template.render({ Name }, {}, { converter, as: "pdf" });
    return d.toPdf.mock.calls.length;
  }

  // No layout can be compiled from these PDFs, so all four records are converted.
  expect(await conversionsOfNewInstance()).toBeGreaterThan(4);
  expect(await conversionsOfNewInstance()).toBe(4);
});
