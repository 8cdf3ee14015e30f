import type { Blanks } from "./blanks.ts";
import { marksOf, openerOf, refusal, type TagBlock } from "./blocks.ts";
import { after, atOffset, before, type Edge, type Extent, lineage, roleOf, whole } from "./edges.ts";
import { isParagraph, type Mark, type Site } from "./survey.ts";

export interface Widened<Ref> {
  /** What each branch hides or repeats. */
  branches: Extent<Ref>[];
  /** For an `#each` with an `else`, both in one paragraph: that paragraph. */
  repeated?: Extent<Ref>;
  /** Rows and slides that hold only the block's tags. */
  scaffolding: Site<Ref>[];
}

/** Decides what a block takes in: part of a line, paragraphs, rows or slides. */
export function widenBlock<Ref>(
  block: TagBlock<Ref>,
  blanks: Blanks<Ref>,
  isInsideLine: boolean,
): Widened<Ref> {
  const marks = marksOf(block);
  const opener = openerOf(block);
  const [common, ...outer] = lineage<Ref>(opener.site).filter((site) =>
    lineage<Ref>(block.closer.site).includes(site),
  );
  if (!common || common === opener.site) return inOneParagraph(block, blanks, isInsideLine);
  const childOf = (parent: Site<Ref>, mark: Mark<Ref>): Site<Ref> =>
    lineage<Ref>(mark.site).find((site) => site.parent === parent) as Site<Ref>;

  const holder = [common, ...outer].find((site) => roleOf(site) !== "group") ?? common;
  const role = roleOf(holder);
  const holdsUnits = role === "table" || role === "sheet" || role === "deck";
  if (holdsUnits || role === "row" || role === "slide") {
    const units = marks.map((mark) => (holdsUnits ? childOf(common, mark) : holder));
    return inUnits(marks, units, blanks);
  }

  const seams = marks.map((mark) => seam(mark, childOf(common, mark), blanks));
  return { branches: pairwise(seams), scaffolding: [] };
}

/** Where the branch before a tag ends, and where the one after it starts. */
interface Seam<Ref> {
  ends: Edge<Ref>;
  starts: Edge<Ref>;
}

const pairwise = <Ref>(seams: readonly Seam<Ref>[]): Extent<Ref>[] =>
  seams.slice(1).map(({ ends }, index) => {
    const from = (seams[index] as Seam<Ref>).starts;
    return { from, to: ends.order < from.order ? from : ends };
  });

const inPlace = <Ref>({ site, from, to }: Mark<Ref>): Seam<Ref> => ({
  ends: atOffset(site, from),
  starts: atOffset(site, to),
});

function atEdgeOf<Ref>(mark: Mark<Ref>, site: Site<Ref>, blanks: Blanks<Ref>): Seam<Ref> | undefined {
  const leads = blanks.before(mark, site);
  const trails = blanks.after(mark, site);
  if (!leads && !trails) return undefined;
  return { ends: leads ? before(site) : after(site), starts: trails ? after(site) : before(site) };
}

function seam<Ref>(mark: Mark<Ref>, site: Site<Ref>, blanks: Blanks<Ref>): Seam<Ref> {
  const found = atEdgeOf(mark, site, blanks) ?? (site === mark.site ? inPlace(mark) : undefined);
  if (found) return found;
  const what = roleOf(site) === "table" ? "a table" : "a content control or group";
  throw refusal(
    mark,
    `stands in the middle of ${what}, and its partner outside`,
    "Put both tags inside it, or both outside.",
  );
}

function inUnits<Ref>(
  marks: readonly Mark<Ref>[],
  units: readonly Site<Ref>[],
  blanks: Blanks<Ref>,
): Widened<Ref> {
  const seams = marks.map((mark, index): Seam<Ref> => {
    const unit = units[index] as Site<Ref>;
    const isElse = index > 0 && index < marks.length - 1;
    const isOnlyUnit = units.every((other) => other === unit);
    if (!isElse && (isOnlyUnit || !blanks.throughout(unit)))
      return { ends: after(unit), starts: before(unit) };
    const found = isOnlyUnit ? undefined : atEdgeOf(mark, unit, blanks);
    if (found) return found;
    throw refusal(
      mark,
      `would split a ${roleOf(unit)}`,
      `Put it at the start of a ${roleOf(unit)}, or alone in one.`,
    );
  });
  return { branches: pairwise(seams), scaffolding: units.filter((unit) => blanks.throughout(unit)) };
}

function inOneParagraph<Ref>(block: TagBlock<Ref>, blanks: Blanks<Ref>, isInsideLine: boolean): Widened<Ref> {
  const opener = openerOf(block);
  const { site } = opener;
  const branches = pairwise(marksOf(block).map(inPlace));
  const fillsParagraph =
    !isInsideLine &&
    isParagraph(site.block) &&
    blanks.before(opener, site) &&
    blanks.after(block.closer, site);
  if (!fillsParagraph || (block.kind === "each" && runsOn(block))) return { branches, scaffolding: [] };
  if (branches.length === 1) return { branches: [whole(site)], scaffolding: [] };
  return { branches, repeated: block.kind === "each" ? whole(site) : undefined, scaffolding: [] };
}

/** `{{#each guest}}{{guest}}, {{/each}}` means one line, although it fills its paragraph. */
export function runsOn(block: TagBlock<unknown>): boolean {
  const [opener, next] = marksOf(block) as [Mark<unknown>, Mark<unknown>];
  const body = opener.site.block.text.slice(opener.to, next.from);
  const endsInSeparator = /[,;/|·•、，،]$/.test(body.trimEnd()) || (/\s$/.test(body) && !/^\s/.test(body));
  return opener.site.block.role !== "listItem" && endsInSeparator;
}
