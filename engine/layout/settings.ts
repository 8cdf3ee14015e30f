import { OfficePackage, partKey } from "../ooxml/package.ts";
import { descendants } from "../ooxml/xml.ts";
import type { FontSource } from "../typeset/fonts.ts";
import type { Run, Typesetter } from "../typeset/text.ts";
import { loadTypesetter } from "../typeset/typesetter.ts";
import { type LayoutFormat, type Look, type Setting, Unsupported } from "./format.ts";
import { inkWidth, WESTERN } from "./lines.ts";
import { requirePlainPictures } from "./pictures.ts";
import { entriesOf } from "./probes.ts";
import type { Skeleton } from "./skeleton.ts";

const SAMPLE = /^slot-(\d+)$/;

/** For each template. Its skeletons share their styles and layouts, which are then parsed once. */
const lastFiles = new WeakMap<object, OfficePackage>();

/** Reads how each slot is set, from the skeleton with a sample in each style. */
export function settingsOf(skeleton: Skeleton, format: LayoutFormat): Setting[] {
  const { prefix, textParts } = format;
  const samplesOf = (slot: number): string =>
    skeleton.slots[slot]?.styles.map((style) => format.run(style, `slot-${slot}`)).join("") ?? "";
  const entries = new Map(entriesOf(skeleton, samplesOf).map((entry) => [partKey(entry.name), entry]));
  const file = new OfficePackage({ earlier: lastFiles.get(skeleton.template), entries });
  lastFiles.set(skeleton.template, file);
  const settingOf = format.settingsIn(file);
  const settings: Setting[] = [];
  for (const part of [...skeleton.parts.keys()].filter((name) => textParts.test(name))) {
    requirePlainPictures(file.xml(part));
    for (const { text, parent } of descendants(file.xml(part), `${prefix}:t`)) {
      const slot = SAMPLE.exec(text)?.[1];
      if (slot && parent?.parent) settings[Number(slot)] ??= settingOf(parent.parent, part);
    }
  }
  return settings;
}

const LETTERS = Array.from({ length: 0x2300 }, (_, code) => String.fromCharCode(code))
  .filter((letter) => WESTERN.test(letter))
  .join("");

/** Sets text in these styles' own fonts, and in no other: a converter may fall back differently. */
export const typesetterOf = (looks: readonly Look[], fonts: FontSource): Promise<Typesetter> =>
  loadTypesetter(
    looks.map((look) => ({ ...look, text: LETTERS })),
    { filesOf: (style) => fonts.filesOf(style), fallbackFor: async () => undefined },
  );

/** A short text, as one run. */
export function sampleOf(look: Look, text: string, typesetter: Typesetter): Run & { lineWidth: number } {
  const [line] = typesetter.lines([{ ...look, text }], { width: Number.POSITIVE_INFINITY });
  const run = line?.runs[0];
  if (!run?.face || (run.file?.widthFactor ?? 1) !== 1)
    throw new Unsupported(`the font ${look.font.family} is not at hand`);
  return { ...run, lineWidth: line ? inkWidth(line) : 0 };
}
