import { quoteName } from "../../../language/names.ts";
import { type Rectangle, rectangleOf } from "../../../pdf/geometry.ts";
import { at, itemsOf, type Maybe, numberOf, textOf } from "../../../pdf/objects.ts";
import type { Page } from "../file/pages.ts";
import { HIDDEN, NO_VIEW } from "./fields.ts";

/** What someone has typed, stamped or drawn on a page. Notes and highlights are only comments, and are not among these. */
export interface Mark {
  page: number;
  rectangle: Rectangle;
  dict: Maybe;
  /** A filled shape says nothing itself, and without it the page would show what it hides. */
  isCover: boolean;
  isRedaction: boolean;
  description: string;
}

const KINDS: Readonly<Record<string, string>> = {
  FreeText: "typed text",
  Stamp: "a stamp",
  Watermark: "a watermark",
  Redact: "a redaction",
  ...Object.fromEntries(["Ink", "Line", "PolyLine"].map((kind) => [kind, "a drawing"])),
  ...Object.fromEntries(["Square", "Circle", "Polygon"].map((kind) => [kind, "a shape"])),
};

export const marksOn = (pages: readonly Page[]): Mark[] =>
  pages.flatMap((one, page) =>
    itemsOf(at(one.dict, "Annots")).flatMap((dict): Mark | [] => {
      const subtype = textOf(at(dict, "Subtype")) ?? "";
      const rectangle = rectangleOf(at(dict, "Rect"));
      const isHidden = (numberOf(at(dict, "F")) ?? 0) & (HIDDEN | NO_VIEW);
      if (!Object.hasOwn(KINDS, subtype) || !rectangle || isHidden) return [];
      const text = subtype === "FreeText" && textOf(at(dict, "Contents"));
      return {
        ...{ page, rectangle, dict },
        isCover: KINDS[subtype] === "a shape" && itemsOf(at(dict, "IC")).length > 0,
        isRedaction: subtype === "Redact",
        description: `${KINDS[subtype]} on page ${page + 1}${text ? ` (${quoteName(text)})` : ""}`,
      };
    }),
  );
