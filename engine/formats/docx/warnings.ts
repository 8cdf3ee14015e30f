import type { Problem } from "../../../schemas/problem.ts";
import { findTags } from "../../language/tags.ts";
import type { OfficePackage } from "../../ooxml/package.ts";
import { ancestor, descendants, textIn, type XmlElement } from "../../ooxml/xml.ts";
import { unfilled } from "../../template/unfilled.ts";
import { allItems, mayHaveField, placeOf } from "./merge-fields/stories.ts";
import { codeOf, type Field, fieldsOf, kindOf } from "./merge-fields/tree.ts";
import { mayChange } from "./numbers/pages.ts";

const fieldsIn = (template: OfficePackage, likely: RegExp): Field[] =>
  mayHaveField(template, likely) ? fieldsOf(allItems(template)) : [];

export function wordWarnings(template: OfficePackage): Problem[] {
  return fieldsIn(template, /TOC|PAGEREF|INDEX|DISPLAYBARCODE/i).flatMap((field) => {
    const kind = kindOf(field);
    const warning = (cause: string, fix: string): Problem => ({ place: placeOf(field), cause, fix });
    if (kind === "DISPLAYBARCODE")
      return warning(
        "This kind of bar code shows only in Word, so no PDF can be made.",
        "Change its kind to QR, or paste it as a picture.",
      );
    if (!mayChange(template)) return [];
    if (!/^(?:TOC|INDEX|PAGEREF)$/.test(kind)) return [];
    return {
      place: "table of contents and page references",
      cause:
        "A .docx shows dashes for their page numbers until Word has updated them, which it offers to do on opening it.",
      fix: "For readers who only preview it, send a PDF made by LibreOffice.",
    };
  });
}

const IN_TEXT = "Put it in the ordinary text.";

/** Tags where no value can go. */
export function unreachedTags(template: OfficePackage, roots: readonly XmlElement[]): Problem[] {
  const inObjects = roots.flatMap((root) =>
    descendants(root, "m:oMath", "w:ruby", "w:altChunk", "v:shape", "w:listEntry").flatMap((element) => {
      const { name, attributes } = element;
      if (name === "w:listEntry")
        return unfilled([attributes["w:val"] ?? ""], "drop-down form field", "there", IN_TEXT);
      if (name === "v:shape")
        return ancestor(element, "mc:Fallback")
          ? []
          : unfilled(
              [attributes.alt ?? ""],
              "alt text of a picture from a .doc file",
              "there",
              "Insert the picture again.",
            );
      if (name === "w:altChunk") return inChunk(template, attributes["r:id"]);
      const text = textIn(element, "m:t", "w:t");
      // Double braces are mathematics too, as in a set of sets.
      const isName = findTags({ text, role: "label" }).some(({ inner }) => /\p{L}{2}/u.test(inner));
      return isName
        ? unfilled([text], name === "w:ruby" ? "phonetic guide" : "equation", "there", IN_TEXT)
        : [];
    }),
  );
  const inFields = fieldsIn(template, /\{\{|\bIF\b|=/i)
    .filter((field) => !/^(?:HYPERLINK|XE|TC)$/.test(kindOf(field)))
    .flatMap((field) => {
      const own = field.code.map((item) => ("marks" in item ? "\uFFFC" : item.text)).join("");
      return unfilled(
        [own],
        placeOf(field),
        `within Word's field {${codeOf(field).split(" ")[0]}}`,
        "Delete the field, and type tags such as {{#if …}} in the ordinary text. Alt+F9 shows the fields in Word.",
      );
    });
  const inLists = template
    .partsOf(template.mainPart, "numbering")
    .filter((part) => template.text(part).includes("{{"))
    .flatMap((part) =>
      descendants(template.xml(part), "w:lvlText").map(({ attributes }) => attributes["w:val"] ?? ""),
    );
  return [...inObjects, ...inFields, ...unfilled(inLists, "list's number", "there", IN_TEXT)];
}

/** Another file, such as a web page, that Word takes in when it opens the document. */
function inChunk(template: OfficePackage, id: string | undefined): Problem[] {
  const part = template.relationship(template.mainPart, id)?.target;
  if (!part || !template.has(part) || !/\.(?:x?html?|mht|txt|xml)$/i.test(part)) return [];
  return unfilled(
    [template.text(part).replace(/<[^>]*>/g, "")],
    "inserted file",
    "there",
    "Open the template in Word, and save it.",
  );
}
