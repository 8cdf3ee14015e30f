import { expect, test } from "vitest";
import { officeFaults } from "../../../support/office.ts";
import { type Frame, pptx, textBox, timing } from "../../../support/pptx.ts";
import { all, merge, slideXml } from "../../../support/slides.ts";

const BESIDE: Frame = [900, 40, 100, 40];
const hidden = (text: string, id: number) => textBox(text, { id }).replace("<p:cNvPr ", '$&hidden="1" ');
const connectorTo = (id: number) =>
  `<p:cxnSp><p:nvCxnSpPr><p:cNvPr id="90" name="Line"/><p:cNvCxnSpPr><a:stCxn id="${id}" idx="0"/></p:cNvCxnSpPr><p:nvPr/></p:nvCxnSpPr><p:spPr/></p:cxnSp>`;

test("a hidden shape goes with its animation and its connections, and one that may fly in stays", async () => {
  const shapes = [
    textBox(["{{Name}}", "More"], { id: 10 }),
    hidden("secret", 11),
    hidden("secret", 12),
    textBox("Flies in", { id: 13, at: BESIDE }),
    connectorTo(12),
  ];
  const file = await merge(pptx([{ shapes, tail: timing([10, 1], 11, 13) }]), { Name: "Ada" });
  const xml = slideXml(file);

  expect(xml).not.toMatch(/secret|stCxn/);
  expect(xml).toContain("Flies in");
  expect([...new Set(all(xml, /spid="(\d+)"/))]).toEqual(["10", "13"]);
  expect(await officeFaults(file, "pptx")).toEqual([]);
});
