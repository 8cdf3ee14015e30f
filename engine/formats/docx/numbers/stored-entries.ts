import { mayHoldTag } from "../../../language/tags.ts";
import type { OfficePackage } from "../../../ooxml/package.ts";
import { ancestor } from "../../../ooxml/xml.ts";
import { readInstruction } from "../merge-fields/instruction.ts";
import { drop } from "../merge-fields/output.ts";
import { fieldsInMainPart, withStories } from "../merge-fields/stories.ts";
import { atomsOf, codeOf, type Field, fieldsOf, type Item, isField, kindOf } from "../merge-fields/tree.ts";
import { lineOf, remadeContents } from "./contents-entries.ts";
import { paragraphsOf } from "./labels.ts";

/** A heading's number, as in "2.1" or "Annex B:". */
const NUMBER = /^(?:\S+\s+)?(?:[\d.]+|[A-Z]|[IVXLC]+)[.):]?\s+/;
/** What follows a term in an index. */
const PAGES = /(?:[,\s]+[\d–-]+)+$|[.,]\s+\p{Lu}\p{Ll}+\s.*$/u;

const keyOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

const isTable = (field: Field): boolean => field.isClosed && /^(?:TOC|INDEX)$/.test(kindOf(field));

function entriesOf({ result }: Field): { items: Item[]; text: string }[] {
  const lines: Item[][] = [[]];
  for (const item of result) {
    lines.at(-1)?.push(item);
    if (!isField(item) && item.element.name === "w:p") lines.push([]);
  }
  return lines.map((items) => ({
    items,
    text: atomsOf(items)
      .map(({ element: { name }, text }) => (name === "w:tab" ? "\t" : name === "w:t" ? text : ""))
      .join("")
      .trim(),
  }));
}

/** What each kind of table can name in a file. */
function sourcesIn(file: OfficePackage): Record<string, Set<string>> {
  const fields = fieldsInMainPart(file);
  const marked = (kind: string): string[] =>
    fields.filter((one) => kindOf(one) === kind).map((one) => readInstruction(one).args[0]?.text ?? "");
  const inTables = new Set(
    fields
      .filter(isTable)
      .flatMap(({ result }) => atomsOf(result).map(({ element }) => ancestor(element, "w:p"))),
  );
  const lines = paragraphsOf(file.xml(file.mainPart))
    .filter((one) => !inTables.has(one))
    .map(lineOf)
    .filter((line) => !mayHoldTag(line))
    // A table of figures may leave their labels out.
    .flatMap((line) => [line, line.replace(NUMBER, "")]);
  const terms = marked("XE").flatMap((term) => term.split(":").map((one) => one.replace(/;.*/, "")));
  const keys = (texts: string[]): Set<string> => new Set(texts.map(keyOf).filter(Boolean));
  return { INDEX: keys(terms), TOC: keys([...marked("TC"), ...lines]) };
}

function names(entry: string, sources: ReadonlySet<string> | undefined): boolean {
  const parts = entry.split("\t");
  const named = parts.length > 1 ? parts.slice(0, -1) : parts;
  return [named.join(" "), named.at(-1) ?? ""]
    .flatMap((text) => [text, text.replace(NUMBER, ""), text.replace(PAGES, "")])
    .some((text) => sources?.has(keyOf(text)));
}

/**
 * An index or a table of contents that cannot be made anew, keeps the template's entries. This gives what takes out
 * those whose text a document hides, or nothing if the template has no such table.
 */
export function planStoredEntries(
  template: OfficePackage,
): ((document: OfficePackage) => OfficePackage) | undefined {
  const remade = new Set(remadeContents(template).map(({ field }) => codeOf(field)));
  const isStored = (field: Field): boolean => isTable(field) && !remade.has(codeOf(field));
  const tables = fieldsInMainPart(template).filter(isStored);
  if (tables.length === 0) return undefined;
  const before = sourcesIn(template);
  // Such as the letters that divide an index, or several terms on one line.
  const others = new Set(
    tables.flatMap((table) =>
      entriesOf(table).flatMap(({ text }) => (names(text, before[kindOf(table)]) ? [] : text)),
    ),
  );
  return (document) => {
    const now = sourcesIn(document);
    return withStories(document, (story) => {
      for (const table of fieldsOf(story).filter(isStored)) {
        const kind = kindOf(table);
        const gone = [...(before[kind] ?? [])].filter((key) => key.length > 2 && !now[kind]?.has(key));
        for (const { items, text } of entriesOf(table)) {
          const isStale = others.has(text)
            ? gone.some((key) => keyOf(text).includes(key))
            : text && !names(text, now[kind]);
          if (isStale) drop(items);
        }
      }
    });
  };
}
