import { LRUCache } from "lru-cache";
import type { ZipEntry } from "../zip/entry.ts";
import { listEntries } from "../zip/read.ts";
import { differenceOf } from "./compare.ts";
import { Unsupported } from "./format.ts";
import { type Layout, Model, type SetRecord, type Workshop } from "./model.ts";
import { Unmeasured } from "./places.ts";
import { type Filling, type Skeleton, Splitter } from "./skeleton.ts";

/** A record that went to the converter. Its PDF is what a layout has to match. */
interface Witness<Content> {
  record: Content;
  pdf: Promise<Uint8Array>;
}

/** What is known of a skeleton, or of one of its shapes: first a witness, and once it recurs, what was made of it. */
interface Known<Content, Made> {
  witness?: Witness<Content> | undefined;
  made?: Promise<Made> | undefined;
  failures?: number;
}

/** For all templates. Each entry counts as twice its merged file, which is about what it holds on to. */
const known = new LRUCache<string, Known<never, unknown>>({
  max: 5000,
  maxSize: 100_000_000,
  ttl: 3_600_000,
  updateAgeOnGet: true,
});

/** One witness may have had a line that ended a hair from the edge. */
const PROOFS = 2;
/** Conversions that yield no document: so many, and then one for every so many documents. */
const ALLOWANCE = { atFirst: 40, documentsForOne: 20 };

let serial = 0;

/** Makes one template's PDFs from blanks where it can, and has the converter make the others. */
export class CompiledLayouts {
  /** How many documents came from blanks. */
  compiled = 0;
  /** How many did not, by the reason. */
  readonly converted = new Map<string, number>();
  readonly #id = serial++;
  readonly #splitter: Splitter;
  readonly #workshop: Workshop;
  #allowance = ALLOWANCE.atFirst;

  constructor(template: readonly ZipEntry[], { format, fonts, convert }: Omit<Workshop, "edges">) {
    this.#splitter = new Splitter(template, format);
    const counted: Workshop["convert"] = (file) => {
      this.#allowance--;
      return convert(file);
    };
    this.#workshop = { format, fonts, convert: counted, edges: new Map() };
  }

  /** `convert` has the converter make this record's PDF. */
  async toPdf(merged: Uint8Array, convert: () => Promise<Uint8Array>): Promise<Uint8Array> {
    let own: Promise<Uint8Array> | undefined;
    const converted = (): Promise<Uint8Array> => (own ??= convert());
    this.#allowance += 1 / ALLOWANCE.documentsForOne;
    try {
      const pdf = await this.#fromBlank(merged, converted);
      this.compiled++;
      this.#allowance++;
      return pdf;
    } catch (error) {
      // Whatever went wrong, the converter either gives the right PDF or says what is wrong with the file.
      const reason = error instanceof Unsupported ? error.message : `of an error (${error})`;
      this.converted.set(reason, (this.converted.get(reason) ?? 0) + 1);
      return converted();
    }
  }

  async #fromBlank(merged: Uint8Array, converted: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const { skeleton, filling } = this.#splitter.split(listEntries(merged));
    const entryOf = <Content, Made>(shape: string): Known<Content, Made> => {
      const key = `${this.#id} ${skeleton.key} ${shape}`;
      const entry = known.get(key) ?? {};
      if (!known.has(key)) known.set(key, entry, { size: 2 * merged.length });
      return entry as Known<Content, Made>;
    };
    const models = entryOf<Filling, Model>("");
    const model = await this.#once(models, filling, converted, (witness) =>
      this.#modelOf(skeleton, witness, entryOf),
    );
    const record = model.set(filling);
    if ([...record.traits].some((trait) => model.trials.get(trait) === false))
      throw new Unsupported("the converter sets its tabs, spaces or styles in another way");
    const layout = await this.#once(
      entryOf<SetRecord, Layout>(`: ${record.shape}`),
      record,
      converted,
      async (witness) => {
        try {
          return await proved(model, await model.compile(witness.record), witness);
        } catch (error) {
          // Once those edges are known, the record has another shape.
          if (error instanceof Unmeasured) models.made = model.extendedFor(witness.record).catch(() => model);
          throw error;
        }
      },
    );
    const untried = [...record.traits].filter((trait) => !model.trials.has(trait));
    if (untried.length === 0) return layout.fill(record);
    try {
      await proved(model, layout, { record, pdf: converted() });
    } catch (error) {
      if (error instanceof Mismatch) for (const trait of untried) model.trials.set(trait, false);
      throw error;
    }
    throw firstOfShape();
  }

  /** What does not recur costs nothing: the first of a kind is only converted. */
  #once<Content, Made>(
    entry: Known<Content, Made>,
    record: Content,
    converted: () => Promise<Uint8Array>,
    make: (witness: Witness<Content>) => Promise<Made>,
  ): Promise<Made> {
    const { witness, made } = entry;
    if (made) return made;
    if (!witness) entry.witness = { record, pdf: converted() };
    if (!witness) throw firstOfShape();
    if (this.#allowance <= 0) throw new Unsupported("too few documents have the same shape");
    entry.witness = undefined;
    entry.made = make(witness);
    entry.made.catch((error) => {
      entry.failures = (entry.failures ?? 0) + 1;
      if (!(error instanceof Unsupported)) this.#workshop.edges.clear();
      const isFinal =
        error instanceof Unsupported && !(error instanceof Unmeasured || error instanceof Mismatch);
      if (!isFinal && entry.failures < PROOFS) entry.made = undefined;
    });
    return entry.made;
  }

  async #modelOf(
    skeleton: Skeleton,
    { record: filling, pdf }: Witness<Filling>,
    entryOf: (shape: string) => Known<SetRecord, Layout>,
  ): Promise<Model> {
    const model = await Model.of(skeleton, this.#workshop);
    try {
      const record = model.set(filling);
      entryOf(`: ${record.shape}`).witness ??= { record, pdf };
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
    }
    return model;
  }
}

class Mismatch extends Unsupported {}

const firstOfShape = (): Unsupported => new Unsupported("it is the first of its shape");

async function proved(model: Model, layout: Layout, { record, pdf }: Witness<SetRecord>): Promise<Layout> {
  const difference = await differenceOf([await layout.fill(record), await pdf], layout.pictures);
  if (difference) throw new Mismatch(`a trial differed from the converter's PDF in ${difference}`);
  for (const trait of record.traits) if (!model.trials.has(trait)) model.trials.set(trait, true);
  return layout;
}
