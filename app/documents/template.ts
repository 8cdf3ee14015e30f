import { LRUCache } from "lru-cache";
import { readTemplate, type TemplateFormat } from "../../engine/formats/index.ts";
import {
  type Analysis,
  type BoundTemplate,
  type CompiledTemplate,
  compile,
} from "../../engine/language/index.ts";
import type { ReadFile, ReadOptions } from "../../engine/template/format.ts";
import { textsOfBlocks, unusualCharacters } from "../../engine/text/characters.ts";
import type { EmbeddedFont, FontSource } from "../../engine/typeset/fonts.ts";
import { remembered } from "../../engine/values/remembered.ts";
import {
  type PdfLayout,
  type PdfSettings,
  pdfSettingsIn,
  pdfSettingsOf,
} from "../../schemas/pdf-template.ts";
import { describeProblem, mistake } from "../../schemas/problem.ts";
import { type RenderOptions, readData } from "./data.ts";
import type { FieldKind, Inspection } from "./inspection.ts";
import type { FileFormat } from "./produce.ts";
import { type ProducePorts, produce } from "./produce.ts";

export type { RenderOptions };

type Printing = Pick<ProducePorts, "converter" | "isForPdf" | "isPdfOnly"> & { as?: FileFormat };

const SHAPES_KEPT = 32;
const SETTINGS_KEPT = 8;

/** A template, read once and ready for any number of merges. */
export class Template {
  readonly format: TemplateFormat;
  readonly fonts: readonly string[];
  /** Those of its own text that need more than a Latin font. */
  readonly characters: string;
  readonly embeddedFonts: readonly EmbeddedFont[];
  readonly compiled: CompiledTemplate<Uint8Array>;
  /** The pages and fields of a PDF or a picture. */
  readonly layout: PdfLayout | undefined;
  readonly unfilled: ReadFile["unfilled"];
  readonly parts: ReadFile["parts"];
  readonly #configured: (settings: string) => Template;
  readonly #measuredIn: FontSource | undefined;
  readonly #bound = new LRUCache<string, BoundTemplate<Uint8Array>>({ max: SHAPES_KEPT });

  /** `expected` is the format that the file's name promises. `measuredIn` is for merges without a converter. */
  static async read(
    bytes: Uint8Array,
    expected?: TemplateFormat,
    { measuredIn, ...options }: ReadOptions & { measuredIn?: FontSource | undefined } = {},
  ): Promise<Template> {
    return new Template(await readTemplate(bytes, expected, options), measuredIn);
  }

  private constructor(read: Awaited<ReturnType<typeof readTemplate>>, measuredIn: FontSource | undefined) {
    this.#measuredIn = measuredIn;
    this.format = read.format;
    this.fonts = read.fonts;
    this.characters = unusualCharacters(textsOfBlocks(read.outline));
    this.embeddedFonts = read.embeddedFonts ?? [];
    this.compiled = compile(read);
    this.layout = read.layout;
    this.parts = read.parts;
    this.unfilled = read.unfilled;
    const { configure, format } = read;
    this.#configured = remembered((settings) => {
      if (configure)
        return new Template({ ...configure(pdfSettingsOf(JSON.parse(settings))), format }, measuredIn);
      throw mistake(
        `${Object.keys(JSON.parse(settings))[0]} is for a PDF or a picture, and this is a .${format} template.`,
        "Remove it, and write tags in the template itself.",
        {
          cause: `Boxes and form fields are for a PDF or a picture, and this is a .${format} template.`,
          fix: "Remove them, and write tags in the template itself.",
        },
      );
    }, SETTINGS_KEPT);
  }

  /** The template with what a workflow puts in its fields and on its pages. Throws where a block is not closed. */
  with(settings: PdfSettings): Template {
    const own = JSON.stringify(pdfSettingsIn(settings));
    return own === "{}" ? this : this.#configured(own);
  }

  /** `data` is an object of values, or a request body of the PDF API. */
  async render(data: unknown, options: RenderOptions = {}, printing?: Printing): Promise<Uint8Array> {
    return this.with(options).#render(data, options, printing);
  }

  #render(data: unknown, options: RenderOptions, printing: Printing | undefined): Promise<Uint8Array> {
    const { key, bindOptions, values } = readData(data, options);
    let bound = this.#bound.get(key);
    if (!bound) {
      bound = this.compiled.bind(bindOptions());
      this.#bound.set(key, bound);
    }
    const { format } = this;
    const ports = {
      ...printing,
      fonts: this.#measuredIn,
      loadFile: options.loadFile,
      warn: options.onWarning,
      signal: options.signal,
    };
    return produce({ format, content: bound, template: this }, values, ports, (product) =>
      product.as(printing?.as ?? format),
    );
  }

  /** The fields that the template uses, in order, and what may be wrong with it. */
  inspect(): Inspection {
    const inspection = inspectionOf(this.compiled.analyse());
    if (!this.layout) return inspection;
    const ofForm = new Map(this.layout.fields.map((field) => [field.name, field]));
    const fields = inspection.fields.map((field) => ({ ...field, ...ofForm.get(field.name) }));
    return { ...inspection, fields, pages: this.layout.pages };
  }
}

export function inspectionOf({ uses, problems, warnings, leaks = [] }: Analysis): Inspection {
  const fields = new Map<string, { name: string; kind: FieldKind; places: Set<string> }>();
  for (const { name, place, ...use } of uses) {
    const kind = use.fieldKind ?? use.kind;
    const field = fields.get(`${kind} ${name}`) ?? { name, kind, places: new Set<string>() };
    fields.set(`${kind} ${name}`, field);
    field.places.add(place);
  }
  return {
    fields: [...fields.values()].map(({ name, kind, places }) => ({
      name,
      kind,
      where: [...places].join("; "),
    })),
    warnings: [...problems, ...leaks, ...warnings].map(describeProblem),
  };
}
