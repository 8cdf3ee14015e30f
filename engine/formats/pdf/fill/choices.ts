import { fixAt, mistake } from "../../../../schemas/problem.ts";
import type { Culture, Value } from "../../../../schemas/value.ts";
import { quoteName } from "../../../language/names.ts";
import { rememberedFor } from "../../../values/remembered.ts";
import { folded } from "../../../values/text.ts";
import { readBoolean } from "../../../values/truth.ts";
import { type Field, isButton } from "../form/fields.ts";
import { ownNameOf } from "../form/names.ts";

const MOST_LISTED = 30;
const TICKED = /^(?:[x×✓✔✗✘☑☒✅1]\uFE0F?|on|checked|ticked)$/u;
const UNTICKED = /^(?:[-–—☐0]|off|unchecked|unticked|)$/u;

/** Not as for a field's name: a sign or a dash may be all that tells two options apart. */
const keyOf = (text: string): string => folded(text).replace(/[\s_]+/g, " ");

function yesOrNo(value: Value, culture: Culture): boolean | undefined {
  const text = folded(value.text);
  return readBoolean(value, culture) ?? (TICKED.test(text) || (UNTICKED.test(text) ? false : undefined));
}

/** Several ticks come as a list, or as one text. An option may have a comma of its own, so the longest comes first. */
function piecesOf({ text, items }: Value, isOption: (piece: string) => boolean): string[] {
  if (isOption(text)) return [text];
  if (items) return items.map((item) => item.text).filter((piece) => piece.trim());
  const parts = text.split(/([,;\n])/);
  const pieces: string[] = [];
  for (let from = 0; from < parts.length; ) {
    let to = Math.min(parts.length, from + 19);
    while (to > from + 1 && !isOption(parts.slice(from, to).join(""))) to -= 2;
    pieces.push(parts.slice(from, to).join(""));
    from = to + 1;
  }
  return pieces.filter((piece) => piece.trim());
}

const namesOf = (box: Field): string[] =>
  [box.options[0]?.label, ownNameOf(box), box.tooltip].flatMap((name) => (name ? keyOf(name) : []));
const boxNamesOf = rememberedFor(
  (form: readonly Field[]) => new Set(form.filter(({ kind }) => kind === "checkbox").flatMap(namesOf)),
);

/** By a yes or a no, or by a question's ticked options, which name this box or others of the `form`. */
export function tick(box: Field, value: Value, culture: Culture, form: readonly Field[]): boolean {
  const answer = yesOrNo(value, culture);
  if (answer !== undefined) return answer;
  const own = namesOf(box);
  const all = boxNamesOf(form);
  const pieces = piecesOf(value, (piece) => all.has(keyOf(piece))).map(keyOf);
  if (pieces.some((piece) => own.includes(piece))) return true;
  if (pieces.every((piece) => all.has(piece))) return false;
  const label = { text: box.options[0]?.label ?? "" };
  // Programs call a box's state Yes, On or 1 when its author gives none.
  const isUnnamed = yesOrNo(label, culture) !== undefined;
  throw mistake(
    `The value is neither yes nor no${isUnnamed ? "" : `, nor the box's option ${quoteName(label.text)}`}.`,
    'Write yes or no, or give the field a condition under fields, such as {{#if Answer contains "Text"}}yes{{/if}}.',
    fixAt(
      "documents.*.place",
      (label) =>
        `Write yes or no, or give the field a condition under ${label}, such as {{#if Answer contains "Text"}}yes{{/if}}.`,
    ),
  );
}

/** From what may be written to the options that it means. What people see counts before what is stored. */
const indexOf = rememberedFor((field: Field) => {
  const tables = (["label", "value"] as const).flatMap((part) =>
    [(text: string) => text.trim(), keyOf].map((key) => {
      const table = new Map<string, number[]>();
      for (const [index, option] of field.options.entries()) {
        // Such a button's value is only its position.
        if (part === "value" && isButton(field)) continue;
        const known = table.get(key(option[part]));
        if (known) known.push(index);
        else table.set(key(option[part]), [index]);
      }
      return { table, key };
    }),
  );
  return (text: string): number[] | undefined => {
    const found = tables.map(({ table, key }) => table.get(key(text))).find(Boolean);
    const first = field.options[found?.[0] ?? -1]?.value;
    // Buttons in one state are on together.
    return isButton(field)
      ? found?.filter((index) => field.options[index]?.value === first)
      : found?.slice(0, 1);
  };
});

/** The options that a value names. Undefined if it names none and the field `takesAny`. */
export function choose(
  field: Field,
  value: Value,
  culture: Culture,
  { takesSeveral, takesAny }: { takesSeveral: boolean; takesAny: boolean },
): number[] | undefined {
  if (!value.text.trim()) return [];
  const find = indexOf(field);
  const found = piecesOf(value, (piece) => !!find(piece)).map(find);
  if (found.length > 0 && found.every(Boolean) && (found.length === 1 || takesSeveral))
    return [...new Set(found.flatMap((indexes) => indexes ?? []))].sort((one, other) => one - other);
  if (takesAny) return undefined;

  const labels = [...new Set(field.options.map(({ label }) => label))].filter((label) => label.trim());
  const answer = readBoolean(value, culture);
  const alike = labels.filter((text) => answer !== undefined && readBoolean({ text }, culture) === answer);
  if (alike.length === 1) return find(alike[0] as string);
  if (found.length > 1 && found.every(Boolean))
    throw mistake(`The value names ${found.length} options, and the field takes one.`, "Give it only one.");
  const more = labels.length > MOST_LISTED ? ` and ${labels.length - MOST_LISTED} more` : "";
  throw mistake(
    `The value is none of the field's options: ${labels.slice(0, MOST_LISTED).map(quoteName).join(", ")}${more}.`,
    "Correct the value, or turn it into one of those with {{#if …}} under fields.",
    fixAt(
      "documents.*.place",
      (label) => `Correct the value, or turn it into one of those with {{#if …}} under ${label}.`,
    ),
  );
}
