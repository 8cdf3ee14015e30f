import { mayHoldTag } from "../../../language/tags.ts";
import { Draft } from "../../../ooxml/draft.ts";
import { setting } from "../../../ooxml/edits.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { prefixOf } from "../../../ooxml/xml.ts";
import { textOf } from "../controls.ts";
import { readInstruction } from "../merge-fields/instruction.ts";
import { drop, setResult } from "../merge-fields/output.ts";
import { fieldsInMainPart, mayHaveField, withStories } from "../merge-fields/stories.ts";
import { atomsOf, type Field, fieldsOf, isField, kindOf, shownBy } from "../merge-fields/tree.ts";
import { remadeContents } from "./contents-entries.ts";
import { withRangeMarks } from "./ranges.ts";

/** Shows in place of a page's number until a program has laid the document out. */
export const NO_PAGE = "–";

const TAGGED_ENTRY = /\b(?:XE|TC)\s+["“„]?[^"{]{0,255}\{\{/i;

export const mayChange = (template: OfficePackage): boolean =>
  mayHoldTag(textOf(template.xml(template.mainPart))) || mayHaveField(template, TAGGED_ENTRY);

/** With `\p`, it may say "above". */
const showsPage = (field: Field): boolean =>
  kindOf(field) === "PAGEREF" &&
  (/\d/.test(shownBy(field)) || !readInstruction(field).switches.some(({ name }) => name === "p"));

/** In a table that cannot be made anew, the numbers that end its lines after a tab or a comma, and are no fields. */
function dashTypedPages({ result }: Field): void {
  const atoms = result.flatMap((item) =>
    !isField(item) ? item : kindOf(item) === "PAGEREF" ? item.marks : atomsOf(item.result),
  );
  const breaks: Record<string, string> = { "w:p": "\n", "w:tab": "\t" };
  const text = atoms
    .map(({ text, element }) => (text.length === 1 ? text : (breaks[element.name] ?? "\uFFFC")))
    .join("");
  for (const { 0: pages, index } of text.matchAll(/(?<=\t|, )\d[\d, –-]{0,200}$/gm))
    setResult(atoms.slice(index, index + pages.length), NO_PAGE);
}

/** Any value can move text to another page. So the template's page numbers go, and Word is asked to work them out. */
export function withoutPageNumbers(saved: OfficePackage): OfficePackage {
  if (!mayHaveField(saved, /TOC|INDEX|PAGEREF/i) || !mayChange(saved)) return saved;
  const template = withRangeMarks(saved);
  const { source } = template.xml(template.mainPart);
  const remade = new Set(remadeContents(template).map(({ field }) => field.marks[0].element.start));
  const blanked = withStories(template, (story) => {
    for (const field of fieldsOf(story).filter(({ isClosed }) => isClosed)) {
      const { element } = field.marks[0];
      // A heading's tags are copied into its entry, where a block's would lack their other half.
      if (element.source === source && remade.has(element.start)) {
        drop(atomsOf(field.result).filter(({ text }) => /^[{}<>]$/.test(text)));
      } else if (/^(?:TOC|INDEX)$/.test(kindOf(field))) dashTypedPages(field);
      else if (showsPage(field))
        setResult(field.result, shownBy(field).replace(/\d+|^\s*[ivxlc]+\s*$/gi, NO_PAGE));
    }
  });
  const draft = new Draft(blanked);
  const fields = fieldsInMainPart(blanked);
  const inner = new Set(fields.flatMap(({ result }) => fieldsOf(result.filter(isField))));
  const edits = fields
    .filter((field) => (/^(?:TOC|INDEX)$/.test(kindOf(field)) || showsPage(field)) && !inner.has(field))
    .map(({ marks: [{ element }] }) =>
      setting(element, element.attributes["w:dirty"] ? "w:dirty" : `${prefixOf(element)}dirty`, "true"),
    );
  draft.editPart(blanked.mainPart, edits);
  return draft.toPackage();
}
