import type { PdfSettings, PlacedBox } from "../../../../schemas/pdf-template.ts";
import { fixAt, type Problem } from "../../../../schemas/problem.ts";
import { quoteName } from "../../../language/names.ts";
import { findTags } from "../../../language/tags.ts";
import type { Box } from "../../../pictures/box.ts";
import type { Field } from "../form/fields.ts";
import { placeOf } from "../form/names.ts";
import { placeOfBox } from "../places.ts";
import { isHidden, type Source } from "../source.ts";

/** Points by which a box may pass the page's edge, since A4 is 595.28 wide and people round. */
const SLACK = 1;

/** A field or a box that records may fill. A field without `text` is looked up by its own names. */
export type Target = { place: string; size: Box; text: string | undefined } & (
  | { field: Field; box?: undefined }
  | { box: PlacedBox; field?: undefined }
);

/** What the settings say of a template, and what is wrong with them. */
export function targetsOf(source: Source, settings: PdfSettings): { targets: Target[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const texts = new Map<Field, string>();
  for (const [key, text] of Object.entries(settings.fields ?? {})) {
    const place = `fields, ${quoteName(key)}`;
    const field = source.names.find(key);
    if ("cause" in field) problems.push({ place, ...field });
    else if (texts.has(field))
      problems.push({
        place,
        cause: `Another key names the field ${quoteName(field.name)} too.`,
        fix: "Remove one.",
      });
    else if (isHidden(field) && settings.flatten !== false && text.trim())
      problems.push({
        place,
        cause: "The field is hidden, so its value would not show.",
        fix: "Remove it, or set flatten to false.",
        inConsole: fixAt("documents.*.flatten", (label) => `Leave it empty, or turn off ${label}.`),
      });
    else texts.set(field, field.kind === "image" && !field.signature ? asPictures(text) : text);
  }

  // A value goes where it cannot be seen, or in the place of a signature, only if the workflow says so.
  const targets = source.fields
    .filter((field) => texts.has(field) || !(isHidden(field) || field.signature))
    .map((field): Target => {
      const longest = (side: keyof Box): number =>
        Math.max(1, ...field.widgets.map((widget) => widget[side]));
      const size = { width: longest("width"), height: longest("height") };
      return { field, place: placeOf(field), size, text: texts.get(field) };
    });

  for (const [index, box] of (settings.place ?? []).entries()) {
    const { page: number = 1, x, y, width, height, text } = box;
    const place = placeOfBox(index);
    const page = source.pages[number - 1];
    if (!page) {
      const cause = `It is on page ${number}, and the template has only ${source.pages.length}.`;
      problems.push({ place, cause, fix: "Correct its page." });
    } else if (x + width > page.width + SLACK || y + height > page.height + SLACK) {
      const [across, down] = [page.width, page.height].map(Math.round);
      const cause = `It reaches off page ${number}, which is ${across} points wide and ${down} high.`;
      problems.push({
        place,
        cause,
        fix: "Move it or make it smaller. x and y count from the page's top left.",
        inConsole: { fix: "Move it or make it smaller." },
      });
    } else targets.push({ box, place, size: { width, height }, text });
  }
  return { targets, problems };
}

/** A picture's field takes `{{Photo}}` for the picture, and not for its file's name. */
function asPictures(text: string): string {
  const [tag] = findTags({ text: text.trim(), role: "label" });
  const isAlone = tag?.from === 0 && tag.to === text.trim().length;
  return isAlone && !/^\s*Embed\s/i.test(tag.inner) ? `{{Embed IMAGE, ${tag.inner}}}` : text;
}
