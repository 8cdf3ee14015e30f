import type { FontSource } from "../typeset/fonts.ts";
import type { Typesetter } from "../typeset/text.ts";
import { OpenBlank } from "./blank.ts";
import { drawing } from "./draw.ts";
import { type Edges, isSamePlace, measureEdges } from "./edges.ts";
import type { LayoutFormat, Setting } from "./format.ts";
import { linesOf, type Measure, spansOf } from "./lines.ts";
import { moves, placesOf, widthOfProbe } from "./places.ts";
import { type Convert, type Found, probe } from "./probes.ts";
import { sampleOf, settingsOf, typesetterOf } from "./settings.ts";
import { type Heights, planOf, type SetText, shapeOf } from "./shape.ts";
import type { Filling, Skeleton } from "./skeleton.ts";
import { addTraits } from "./traits.ts";

/** What all skeletons of one template share. */
export interface Workshop {
  format: LayoutFormat;
  fonts: FontSource;
  /** Only files of probes go through it. */
  convert: Convert;
  /** By a setting's `context`. Undefined for a paragraph that has shown nowhere. */
  edges: Map<string, Promise<Edges | undefined>>;
}

/** A record, with its paragraphs broken into lines. */
export interface SetRecord extends Filling {
  lines: SetText;
  shape: string;
  traits: ReadonlySet<string>;
}

/** Makes the PDF of any record of one shape. */
export interface Layout {
  /** The hashes of the blank's pictures. */
  pictures: ReadonlySet<string>;
  fill(record: SetRecord): Promise<Uint8Array>;
}

/** A skeleton, and what follows from it without a converter. */
interface Basis {
  skeleton: Skeleton;
  workshop: Workshop;
  settings: readonly Setting[];
  typesetter: Typesetter;
}

/** A skeleton whose paragraphs are known well enough to set any record's text in them. */
export class Model {
  /** Whether the converter has agreed with the typesetter, for each trait that has been tried. */
  readonly trials = new Map<string, boolean>();
  readonly #basis: Basis;
  readonly #measures: readonly (Measure | undefined)[];
  readonly #heights: Heights;

  static async of(skeleton: Skeleton, workshop: Workshop): Promise<Model> {
    const settings = settingsOf(skeleton, workshop.format);
    const typesetter = await typesetterOf(
      settings.flatMap(({ looks }) => looks),
      workshop.fonts,
    );
    const basis = { skeleton, workshop, settings, typesetter };
    // A second line shows where later ones start.
    const lineCounts = settings.map(({ wraps }) => (wraps ? 2 : 1));
    return new Model(
      basis,
      await measuresOf(basis, lineCounts, ({ context }) => !workshop.edges.has(context)),
    );
  }

  private constructor(basis: Basis, measures: readonly (Measure | undefined)[]) {
    this.#basis = basis;
    this.#measures = measures;
    this.#heights = basis.settings.map(({ looks }) => {
      const keys = looks.map((look) => {
        const { ascent, descent } = sampleOf(look, "x", basis.typesetter);
        return `${look.size} ${look.level} ${ascent} ${descent}`;
      });
      return keys.map((key) => keys.indexOf(key));
    });
  }

  /** A model that also knows the paragraphs that only such a record shows, as a second page does its header. */
  async extendedFor({ lines }: SetRecord): Promise<Model> {
    const lineCounts = lines.map((own) => own?.length ?? 2);
    return new Model(
      this.#basis,
      await measuresOf(this.#basis, lineCounts, (_, slot) => !this.#measures[slot]),
    );
  }

  set({ texts, pictures }: Filling): SetRecord {
    const traits = new Set<string>();
    const paragraphs = texts.map((pieces, slot) => {
      const measure = this.#measures[slot];
      const paragraph = measure && linesOf(spansOf(pieces, measure.setting), measure);
      if (paragraph) addTraits(traits, paragraph.lines, measure);
      return paragraph;
    });
    const lines = paragraphs.map((one) => one?.lines);
    const doubts = paragraphs.map((one) => one?.doubt).join(";");
    return { texts, pictures, lines, traits, shape: shapeOf(lines, this.#heights) + doubts };
  }

  /** Has the converter lay out the blank for this record's shape. */
  async compile({ lines }: SetRecord): Promise<Layout> {
    const { skeleton, settings, workshop } = this.#basis;
    const [plan, measures] = [planOf(lines, this.#heights), this.#measures];
    const probed = (align: "left" | "right") =>
      probe(skeleton, { plan, align }, workshop.format, workshop.convert);
    const mayBeNarrowed = settings.some((setting) => setting.mayBeNarrowed);
    const [left, right] = await Promise.all([probed("left"), mayBeNarrowed ? probed("right") : undefined]);
    for (const one of right?.found ?? []) {
      const { slot, line, style } = one.probe;
      const end = one.x + widthOf(one, this.#basis);
      if (plan[slot]?.[line]?.at(-1) === style && !isSamePlace(end, measures[slot]?.edges.right ?? end))
        throw moves();
    }
    const { places, inks, heights } = placesOf(left, measures);
    const blank = new OpenBlank(left, { places, heights }, skeleton.pictures.length);
    return {
      pictures: new Set(left.pages.flatMap(({ pictures }) => pictures)),
      fill: (record) => blank.fill(record, drawing(record, measures, inks)),
    };
  }
}

const widthOf = (found: Found, { settings, typesetter }: Basis): number =>
  widthOfProbe(found, settings[found.probe.slot] as Setting, typesetter);

/** The edges of the wanted slots are measured anew, and the others' are the workshop's. */
async function measuresOf(
  basis: Basis,
  lineCounts: number[],
  isWanted: (setting: Setting, slot: number) => boolean,
): Promise<(Measure | undefined)[]> {
  const { skeleton, settings, typesetter } = basis;
  const { format, convert, edges } = basis.workshop;
  const contexts = settings.map(({ context }) => context);
  const wanted = [...settings.entries()].filter(([slot, setting]) => isWanted(setting, slot));
  if (wanted.length > 0) {
    const measured = measureEdges(skeleton, lineCounts, {
      format,
      convert,
      contexts,
      widthOf: (found) => widthOf(found, basis),
    });
    for (const [context, slot] of new Map(wanted.toReversed().map(([slot, { context }]) => [context, slot])))
      edges.set(
        context,
        measured.then((all) => all[slot]),
      );
  }
  const known = await Promise.all(contexts.map((context) => edges.get(context)));
  const kinds = new Map<string, number>();
  return settings.map((setting, slot) => {
    const [own, key] = [known[slot], setting.context + skeleton.slots[slot]?.styles];
    const kind = kinds.get(key) ?? slot;
    kinds.set(key, kind);
    return own && { kind, setting, edges: own, typesetter, margin: format.margin };
  });
}
