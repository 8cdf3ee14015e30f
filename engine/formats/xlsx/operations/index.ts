import { type Problem, ProblemError } from "../../../../schemas/problem.ts";
import { SHEET_LIMITS, type SheetRequest } from "../../../../schemas/sheet-request.ts";
import { type Culture, DEFAULT_CULTURE } from "../../../../schemas/value.ts";
import { withoutProperties } from "../../../ooxml/drafting.ts";
import { asOrdinaryFile } from "../../../ooxml/ordinary.ts";
import { OfficePackage } from "../../../ooxml/package.ts";
import { type Book, readBook } from "../model/book.ts";
import { apply, movesCells } from "./apply.ts";
import { googleOnlyWarnings } from "./google-only.ts";
import { ownPageOf, pageOf } from "./page.ts";
import { showing } from "./showing.ts";
import { type TabId, tabFinder } from "./target.ts";
import { Workbook } from "./workbook.ts";
import { writeWorkbook } from "./write.ts";

/** A template is read once for as long as its caller keeps the bytes. */
const books = new WeakMap<Uint8Array, Book>();

function bookOf(xlsx: Uint8Array): Book {
  const book = books.get(xlsx) ?? readBook(withoutProperties(asOrdinaryFile(new OfficePackage(xlsx))));
  books.set(xlsx, book);
  return book;
}

export const tabNamesOf = (xlsx: Uint8Array): string[] => bookOf(xlsx).sheets.map(({ name }) => name);

/** The fields of a request that prints a workbook's visible tabs, on the paper of the first. */
export function printingOf(xlsx: Uint8Array, tabs: readonly TabId[]): Partial<SheetRequest> {
  const { sheets } = bookOf(xlsx);
  const first = sheets.find(({ isVisible }) => isVisible);
  const gid = tabs.filter((_, index) => sheets[index]?.isVisible).map((tab) => tab.gid);
  return { gid: gid.slice(0, SHEET_LIMITS.tabs), ...(first && ownPageOf(first)) };
}

/** Warnings for formulas that only Google Sheets can work out. */
export const googleOnlyFormulas = (xlsx: Uint8Array): Problem[] => googleOnlyWarnings(bookOf(xlsx));

/**
 * Carries out a request's operations, and gives one workbook for each PDF to be made. `tabs` are in the
 * workbook's order. The place of a problem is the path of a field, such as `operations[2].target`.
 */
export async function exportSheets(
  xlsx: Uint8Array,
  tabs: readonly TabId[],
  request: SheetRequest,
  culture: Culture = DEFAULT_CULTURE,
): Promise<{ name: string | undefined; bytes: Uint8Array }[]> {
  const book = bookOf(xlsx);
  const find = tabFinder(book, tabs);
  const { gid, operations = [] } = request;
  const asked = Array.isArray(gid) ? gid.map((one, index) => find(one, `gid[${index}]`)) : [find(gid, "gid")];
  const page = pageOf(request);
  const workbook = new Workbook(book, operations.filter(movesCells).length);
  operations.forEach((operation, index) => {
    inField(`operations[${index}]`, () => apply(operation, workbook, find, culture));
  });
  const file = new OfficePackage(inField("operations", () => writeWorkbook(workbook, asked, page), false));
  const groups = request.merge ? [[...new Set(asked)]] : asked.map((sheet) => [sheet]);
  return groups.map((sheets, index) => ({
    name: nameOf(request, index, groups.length > 1 ? sheets[0]?.name : undefined),
    bytes: showing(file, sheets),
  }));
}

/** Files that have no name of their own are told apart by their `tab`. */
function nameOf({ name }: SheetRequest, index: number, tab: string | undefined): string | undefined {
  if (Array.isArray(name)) return name[index] || tab;
  return [name, tab].filter(Boolean).join("-") || undefined;
}

/** Puts the problems of `work` at a field. Their own places are fields within it, or else places in the file. */
function inField<Result>(path: string, work: () => Result, placesAreFields = true): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const problems = error.problems.map(({ place, cause, fix }) =>
      placesAreFields || !place
        ? { place: place ? `${path}.${place}` : path, cause, fix }
        : { place: path, cause: `In ${place}: ${cause}`, fix },
    );
    throw new ProblemError(problems, { cause: error });
  }
}
