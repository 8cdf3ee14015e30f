import { ProblemError } from "../../../../schemas/problem.ts";
import { addressTags, greetingTags } from "./addresses.ts";
import { conditionOf, unreadableIf } from "./conditions.ts";
import { readInstruction } from "./instruction.ts";
import { drop, insert, replaceField } from "./output.ts";
import { barCodeTags, pictureTags } from "./pictures.ts";
import { refusal, unsupported } from "./refusals.ts";
import { type Atom, atomsOf, type Field, fieldsOf, type Item, isField, isOfRecord, kindOf } from "./tree.ts";
import { filtersOf, inRowOf, isIdle, mergeFieldTags, nameOf } from "./values.ts";

/** In a mail merge, these hold the answer that was given for the last letter. */
const ASKED = /^(?:ASK|FILLIN|DATABASE)$/;
const MOST_IN_A_LINE = 20;

const numberTag = (field: Field): string =>
  `{{${field.row ? inRowOf(field, "_index") : "_number"}${filtersOf(field)}}}`;

/** The kinds of field that become tags as a whole. */
const TAGS = new Map<string, (field: Field) => string>([
  ["MERGEFIELD", mergeFieldTags],
  ["GREETINGLINE", greetingTags],
  ["ADDRESSBLOCK", addressTags],
  ["INCLUDEPICTURE", pictureTags],
  ["MERGEBARCODE", barCodeTags],
  ["DISPLAYBARCODE", barCodeTags],
  ["MERGEREC", numberTag],
  ["MERGESEQ", numberTag],
]);

const dependsOnRecord = (field: Field): boolean => [field, ...fieldsOf(field.code)].some(isOfRecord);

export interface Translation {
  dropsBlankLines: boolean;
  /** Whether a `NEXT` is provided for, or changes nothing. */
  isSettled(field: Field): boolean;
  refuse(field: Field, error: ProblemError): void;
}

/** Decides what becomes of each atom of a story, so that its merge fields turn into tags. */
export function translateStory(
  story: readonly Item[],
  { dropsBlankLines, isSettled, refuse }: Translation,
): void {
  function translateAll(items: readonly Item[]): void {
    for (const field of items.filter(isField)) attempt(field, () => translate(field));
  }

  function attempt(field: Field, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      refuse(field, error);
    }
  }

  function translate(field: Field): void {
    const kind = kindOf(field);
    const tagsOf = TAGS.get(kind);
    if (ASKED.test(kind)) throw unsupported(field);
    if (!dependsOnRecord(field)) translateAll(field.result);
    else if (!field.isClosed) throw refusal(field, "has no end.", "Delete it, and insert it again.");
    else if (tagsOf) replaceField(field, tagsOf(field));
    else if (kind === "IF") translateIf(field);
    else if (kind === "HYPERLINK") translateLink(field);
    else if (
      /^(?:XE|TC)$/.test(kind) &&
      field.code.filter(isField).every((one) => kindOf(one) === "MERGEFIELD")
    )
      translateEntry(field);
    else if (kind === "NEXT" && isSettled(field) && story.includes(field)) drop([field]);
    else throw unsupported(field);
  }

  /** The two texts stay where they are, with their styles, paragraphs and tables. Only the syntax goes. */
  function translateIf(field: Field): void {
    const { args, switches } = readInstruction(field);
    const condition = conditionOf(field, args);
    const [whenTrue, whenFalse, extra] = args.slice(3);
    if (extra) throw unreadableIf(field, "has more than two texts, or lacks the quotes around one.");
    if (!switches.every(isIdle)) throw unreadableIf(field, "has a switch that only a merge field may have.");
    drop([field]);
    insert(field, `{{#if ${condition}}}`);
    for (const branch of [whenTrue, whenFalse]) {
      if (!branch?.items.length) continue;
      if (branch === whenFalse) insert(branch.first, "{{else}}");
      for (const atom of atomsOf(branch.items)) delete atom.fate;
      show(branch.items);
      translateAll(branch.items);
    }
    insert(field.marks.at(-1) as Atom, "{{/if}}");
  }

  function translateEntry({ code }: Field): void {
    for (const inner of code.filter(isField)) {
      drop([inner]);
      insert(inner, mergeFieldTags(inner), undefined, "instrText");
    }
  }

  function translateLink(field: Field): void {
    const [address, ...others] = readInstruction(field).args;
    const inner = address?.items.filter(isField) ?? [];
    const isPlain = inner.length === field.code.filter(isField).length && others.length === 0;
    if (!address || !isPlain || inner.some((one) => kindOf(one) !== "MERGEFIELD")) throw unsupported(field);
    const text = address.items
      .map((item) => (isField(item) ? `{{${nameOf(item)}${filtersOf(item)}}}` : item.text))
      .join("");
    drop(field.code);
    insert(field.code[0] as Item, ` HYPERLINK "${text}" `, undefined, "instrText");
    if (fieldsOf(field.result).some(isOfRecord)) translateAll(field.result);
    else {
      // Word shows the address unless someone typed over it, and that would be the previewed person's.
      const atoms = atomsOf(field.result);
      const shown = atoms
        .map((atom) => atom.text)
        .join("")
        .trim();
      const previewed = inner.map((one) =>
        atomsOf(one.result)
          .map((atom) => atom.text)
          .join("")
          .trim(),
      );
      const isAddress = /^\S+[@./]\S+$/.test(shown) || previewed.some((one) => one && shown.includes(one));
      if (!isAddress) return;
      drop(field.result);
      insert(
        field.result[0] as Item,
        text.replace(/^mailto:/i, ""),
        atoms.find((atom) => atom.text),
      );
    }
  }

  for (const line of linesOf(story)) {
    const fields = line.filter(isField).filter((field) => kindOf(field) !== "NEXT");
    const mayBeBlank =
      dropsBlankLines &&
      fields.length <= MOST_IN_A_LINE &&
      line.every((item) => (isField(item) ? /^(?:MERGEFIELD|NEXT)$/.test(kindOf(item)) : isSpace(item)));
    const [first, last] = mayBeBlank ? [fields[0], fields.at(-1)] : [];
    if (first)
      attempt(first, () =>
        insert(first, `{{#if ${fields.map((one) => `${nameOf(one)} exists`).join(" or ")}}}`),
      );
    translateAll(line);
    if (last) insert(last, "{{/if}}");
  }
}

const isSpace = ({ element, text }: Atom): boolean => ["w:t", "w:tab"].includes(element.name) && !text.trim();

/** Text within an instruction is stored as instruction, and so are the results of the fields in it. */
function show(items: readonly Item[]): void {
  for (const item of items) {
    if (isField(item)) show(item.result);
    else if (item.text) item.fate = "shown";
  }
}

function linesOf(story: readonly Item[]): Item[][] {
  const lines: Item[][] = [[]];
  for (const item of story) {
    if (!isField(item) && item.element.name === "w:p") lines.push([]);
    else lines.at(-1)?.push(item);
  }
  return lines;
}
