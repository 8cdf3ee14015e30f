import { fixAt, mistake } from "../../../../schemas/problem.ts";
import type { Culture } from "../../../../schemas/value.ts";
import { oneLine } from "../../../text/plain.ts";
import type { Answer } from "../form/answer.ts";
import { type Field, FLAGS, isButton, isMultiple } from "../form/fields.ts";
import { choose, tick } from "./choices.ts";
import type { Given } from "./texts.ts";

export const TEXT_AND_PICTURE = {
  cause: "It would hold both text and a picture.",
  fix: "Give each a box of its own, and embed only pictures.",
};

/** For a box, or a field that takes any text. */
export function freeAnswer({ value, embeds }: Given): Answer {
  const items = embeds.flatMap((embed) => embed.items);
  const pictures = items.filter((item) => item.kind === "picture");
  const links = items.flatMap((item) => (item.kind === "link" ? (item.url ?? item.text) : []));
  const text = [value.text, ...links]
    .join("\n")
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, "\n")
    .normalize()
    .trim();
  if (text && pictures.length > 0) throw mistake(TEXT_AND_PICTURE.cause, TEXT_AND_PICTURE.fix);
  return { text, pictures, chosen: [] };
}

/** `isFlat` allows what a form could not store, such as two ticks among boxes of one name. */
export function answerOf(
  field: Field,
  given: Given,
  culture: Culture,
  form: readonly Field[],
  isFlat: boolean,
): Answer {
  const { kind, flags, maxLength, options } = field;
  const answer = freeAnswer(given);
  if (kind === "image") return answer;
  if (kind === "text") {
    const text = flags & FLAGS.multiline ? answer.text : oneLine(answer.text);
    const length = maxLength && text.length > maxLength ? [...text].length : 0;
    if (maxLength && length > maxLength)
      throw mistake(
        `The value has ${length} characters, and the field takes at most ${maxLength}.`,
        "Shorten the value, or give it fewer characters with a filter under fields.",
        fixAt(
          "documents.*.place",
          (label) => `Shorten the value, or give it fewer characters with a filter under ${label}.`,
        ),
      );
    return { ...answer, text };
  }
  if (given.embeds.length > 0)
    throw mistake("It takes a choice, and not a picture.", "Give it a tag that has no Embed.");
  if (kind === "checkbox") {
    const isOn = tick(field, given.value, culture, form);
    return { text: "", pictures: [], chosen: isOn ? [...options.keys()] : [] };
  }
  const takesSeveral = isButton(field) ? isFlat && !(flags & FLAGS.radio) : isMultiple(field);
  const takesAny = kind === "dropdown" && !!(flags & FLAGS.editable);
  const chosen = choose(field, given.value, culture, { takesSeveral, takesAny });
  if (!chosen) return { ...answer, text: oneLine(answer.text) };
  return { text: isButton(field) ? "" : labelsOf(field, chosen), pictures: [], chosen };
}

const labelsOf = ({ options }: Field, chosen: readonly number[]): string =>
  chosen.map((index) => oneLine(options[index]?.label ?? "").trim()).join("\n");

/** What the template itself has in a field. */
export function ownAnswer(field: Field): Answer {
  const chosen = [...field.options.keys()].filter((index) =>
    field.values.includes(field.options[index]?.value ?? ""),
  );
  if (chosen.length > 0) return { text: labelsOf(field, chosen), pictures: [], chosen };
  const answer = freeAnswer({ value: { text: field.values.join("\n") }, embeds: [] });
  return field.flags & FLAGS.multiline ? answer : { ...answer, text: oneLine(answer.text) };
}
