import fc from "fast-check";
import { expect, test } from "vitest";
import { unlessBlank } from "../../support/blank.ts";
import * as word from "../../support/docx.ts";
import {
  expected,
  named,
  records,
  source,
  splitAtRandom,
  templates,
  unmarked,
} from "../../support/language-model.ts";
import { officeFaults } from "../../support/office.ts";
import * as deck from "../../support/pptx.ts";
import { merge, paragraphsIn, slideXml } from "../../support/slides.ts";
import * as book from "../../support/xlsx.ts";

const dice = fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat())));
/** The model knows nothing of direction marks, which have tests of their own. */

function wordTemplate(parts, rolls) {
  let id = 0;
  const dressed = (text: string) =>
    [
      word.run(text),
      word.run(text),
      word.run(text, "<w:b/>"),
      `<w:proofErr w:type="spellStart"/>${word.run(text, "<w:i/>")}`,
      `<w:bookmarkStart w:id="${++id}" w:name="b${id}"/>${word.run(text)}<w:bookmarkEnd w:id="${id}"/>`,
      `<w:ins w:id="${++id}" w:author="A">${word.run(text)}</w:ins>`,
      `<w:hyperlink w:anchor="top">${word.run(text)}</w:hyperlink>`,
      `<w:sdt><w:sdtPr><w:id w:val="${++id}"/></w:sdtPr><w:sdtContent>${word.run(text)}</w:sdtContent></w:sdt>`,
    ][rolls.next().value % 8] as string;
  const line = (text: string) => word.paragraph(...splitAtRandom(text, rolls).map(dressed));
  const body = source(parts).map((part) =>
    typeof part === "string" ? line(part) : word.table(part.map((row) => row.map(line))),
  );
  return word.docx([...body, "end"]);
}

test("Word documents, with tags split at random, agree with the model", async () => {
  await fc.assert(
    fc.asyncProperty(templates(true).map(named), records, dice, async (parts, data, rolls) => {
      expect(unmarked(word.linesOf(await unlessBlank(merge)(wordTemplate(parts, rolls), data)))).toEqual([
        ...expected(parts, data),
        "end",
      ]);
    }),
    { numRuns: 800 },
  );
}, 300_000);

test("and they are valid", async () => {
  const [[samples, data, rolls]] = fc.sample(
    fc.tuple(fc.array(templates(true), { minLength: 150, maxLength: 150 }), records, dice),
    1,
  ) as any;
  const item = [{ name: "a" }, { name: "b" }];
  const file = await merge(wordTemplate(named(samples.flat()), rolls), { ...data, item, guest: item });
  expect(await officeFaults(file, "docx")).toEqual([]);
});

test("presentations agree with the model", async () => {
  await fc.assert(
    fc.asyncProperty(templates(false).map(named), records, dice, async (parts, data, rolls) => {
      const lines = source(parts).map((text: any) =>
        deck.paragraph(
          ...splitAtRandom(text, rolls).map((piece, index) => deck.run(piece, `b="${index % 2}"`)),
        ),
      );
      const file = await unlessBlank(merge)(deck.pptx([[deck.textBox([...lines, "end"])]]), data);
      expect(unmarked(paragraphsIn(slideXml(file)))).toEqual([...expected(parts, data), "end"]);
    }),
    { numRuns: 400 },
  );
});

test("the lines of a workbook's cell agree with the model", async () => {
  await fc.assert(
    fc.asyncProperty(templates(false).map(named), records, dice, async (parts, data, rolls) => {
      const runs = splitAtRandom([...source(parts), "end"].join("\n"), rolls);
      const string = runs
        .map(
          (piece, index) =>
            `<r>${index % 2 ? "<rPr><b/></rPr>" : ""}<t xml:space="preserve">${word.escaped(piece)}</t></r>`,
        )
        .join("");
      const file = await unlessBlank(merge)(book.xlsx([[{ string }]]), data).catch((error) => {
        // More lines than the highest row holds are refused, which other tests show.
        fc.pre(!/higher than 409 points/.test(error.message));
        throw error;
      });
      expect(book.cellsOf(file).A1).toBe([...expected(parts, data), "end"].join("\n"));
    }),
    { numRuns: 400 },
  );
});
