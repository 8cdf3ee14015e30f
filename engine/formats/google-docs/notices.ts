import { fixAt, type Problem } from "../../../schemas/problem.ts";
import { unfilled } from "../../template/unfilled.ts";
import type { ApiObject, ApiTab } from "./reply.ts";
import { CHIP, CONTROL } from "./runs.ts";
import type { Run } from "./template.ts";

/** Gathers, while a Doc is read, what its author should know. */
export class Notices {
  readonly warnings: Problem[] = [];
  readonly strays: Problem[] = [];
  /** What an Office export may not keep. */
  readonly losses = new Set<string>();

  seeTabs(tabs: readonly ApiTab[]): void {
    if (tabs.length > 1) this.losses.add("tabs");
    for (const { title, documentStyle } of tabs) {
      if (documentStyle.documentFormat?.documentMode === "PAGELESS") this.losses.add("the pageless layout");
      this.strays.push(...unfilled([title], "tab title", "there", "Put it in the tab's text instead."));
    }
  }

  seeParagraph(runs: readonly Run[]): void {
    if (runs.some(({ object }) => object === CHIP)) this.losses.add("smart chips");
    if (runs.some(({ object }) => object === CONTROL)) this.losses.add("dropdowns and similar controls");
  }

  seeObject(place: string, { embeddedDrawingProperties, linkedContentReference }: ApiObject): void {
    if (linkedContentReference?.sheetsChartReference) this.losses.add("linked charts");
    if (!embeddedDrawingProperties) return;
    this.losses.add("drawings");
    this.warnings.push({
      place: [place, "drawing"].filter(Boolean).join(", "),
      cause: "Google's API does not show a drawing's text, so any tag in it stays as text.",
      fix: "If it holds a tag, move that into the document's text, or set engine: office.",
      inConsole: fixAt(
        "documents.*.engine",
        (label) =>
          `If it holds a tag, move that into the document's text, or set ${label} to “As an Office file”.`,
      ),
    });
  }
}

const SUGGESTED = /"suggested\w+":(?:\["|\{"|")/;

/** A copy would show a suggestion with its author, and the request that accepts one is only a preview of Google's. */
export const suggestionsIn = (document: unknown): Problem[] =>
  SUGGESTED.test(JSON.stringify(document))
    ? [
        {
          place: "",
          cause: "The document has open suggestions, which Google's API cannot accept.",
          fix: "Accept or reject them.",
        },
      ]
    : [];
