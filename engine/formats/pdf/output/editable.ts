import { type PDFArray, type PDFDict, PDFName, type PDFRef, PDFString } from "@cantoo/pdf-lib";
import { streamOf } from "../../../pdf/drawing/sheet.ts";
import { at, inherited, lineOf, type Maybe, numberOf, stringOf } from "../../../pdf/objects.ts";
import { rememberedFor } from "../../../values/remembered.ts";
import type { Answer } from "../form/answer.ts";
import { type Field, FLAGS, isButton, PRINT, type Widget } from "../form/fields.ts";
import { type Appearances, entriesFor, isTicked } from "./appearances.ts";
import type { Copy } from "./copy.ts";
import type { FormWriter } from "./form-writer.ts";
import { surroundOf } from "./shapes.ts";

const OFF = PDFName.of("Off");

/** An object that each document writes, with the entries that never change. */
interface Open {
  ref: PDFRef;
  dict: PDFDict;
}

/** Builds the form anew, with nothing of the template's but its fields' names, kinds and looks. */
export function editable(
  copy: Copy,
  form: Maybe,
  fields: readonly Field[],
  filled: ReadonlySet<Field>,
  appearances: Appearances,
): FormWriter {
  const { copier } = copy;
  const { context } = copier;
  const Fields = context.obj([]);
  const groups = new Map<string, { ref: PDFRef; kids: PDFArray }>();
  const open = new Map<Field | Widget, Open>();
  const register = (dict: PDFDict): Open => ({ dict, ref: context.register(dict) });

  /** Puts a field below those that its name leads through. */
  function hang(name: string, { ref, dict }: Open): void {
    const dot = name.lastIndexOf(".");
    dict.set(PDFName.of("T"), stringOf(name.slice(dot + 1)));
    if (dot < 0) {
      Fields.push(ref);
      return;
    }
    const outer = name.slice(0, dot);
    let group = groups.get(outer);
    if (!group) {
      const kids = context.obj([]);
      const made = register(context.obj({ Kids: kids }));
      group = { ref: made.ref, kids };
      groups.set(outer, group);
      hang(outer, made);
    }
    dict.set(PDFName.Parent, group.ref);
    group.kids.push(ref);
  }

  function addWidget(field: Field, widget: Widget, Parent: PDFRef): PDFRef {
    const isFilled = filled.has(field);
    // Nobody has seen a hidden picture, which may be of an earlier person.
    const isAsItWas = !isFilled && !(field.kind === "image" && widget.isHidden);
    const page = copy.pages[widget.page];
    const dict = context.obj({
      ...{ Type: "Annot", Subtype: "Widget", Parent, P: page?.ref, Rect: [...widget.rectangle] },
      ...copier.pick(widget.dict, "BS Border OC"),
      F: (numberOf(at(widget.dict, "F")) ?? 0) | (widget.prints ? PRINT : 0),
      ...Object.fromEntries(
        ["DA", "Q"].map((key) => [key, copier.copy(inherited(lineOf(widget.dict), key))]),
      ),
      MK: copier.pick(
        at(widget.dict, "MK"),
        isAsItWas || isButton(field) ? "R BC BG TP IF CA I" : "R BC BG TP IF",
      ),
    });
    const own = register(dict);
    page?.annotate(own.ref);
    const setAppearance = (N: PDFRef | PDFDict | undefined): void =>
      N && dict.set(PDFName.of("AP"), context.obj({ N }));
    if (widget.state) {
      const states = context.obj({});
      for (const state of [OFF, widget.state]) {
        const empty = (): PDFRef => context.register(context.stream("", entriesFor(widget)));
        states.set(state, appearances.ofButton(field, widget, state !== OFF)?.ref ?? empty());
      }
      setAppearance(states);
      if (!isFilled) dict.set(PDFName.of("AS"), isTicked(field, widget) ? widget.state : OFF);
      else open.set(widget, own);
    } else if (isFilled && !widget.isHidden) {
      const appearance = register(context.obj(entriesFor(widget)));
      open.set(widget, appearance);
      setAppearance(appearance.ref);
    } else if (isAsItWas) setAppearance(appearances.atRest(field, widget)?.ref);
    return own.ref;
  }

  for (const field of fields) {
    const { line, flags, kind, tooltip, values, widgets } = field;
    const dict = context.obj({
      ...Object.fromEntries(
        ["FT", "Opt", "MaxLen", "Q"].map((key) => [key, copier.copy(inherited(line, key))]),
      ),
      DA: copier.copy(inherited([...line, form], "DA")),
      Ff: kind === "text" ? flags & ~FLAGS.richText : flags,
      TU: tooltip ? stringOf(tooltip) : undefined,
    });
    const own = register(dict);
    hang(field.name, own);
    dict.set(PDFName.of("Kids"), context.obj(widgets.map((widget) => addWidget(field, widget, own.ref))));
    if (filled.has(field)) open.set(field, own);
    else if (values.length > 0) {
      const strings = values.map(stringOf);
      const state = widgets.find((widget) => isTicked(field, widget))?.state ?? OFF;
      dict.set(
        PDFName.of("V"),
        isButton(field) ? state : strings.length > 1 ? context.obj(strings) : stringOf(values[0] ?? ""),
      );
    }
  }
  const acroForm = {
    Fields,
    DR: copier.pick(at(form, "DR"), "Font Encoding"),
    Q: copier.copy(at(form, "Q")),
    DA: copier.copy(at(form, "DA")) ?? PDFString.of("/Helv 0 Tf 0 g"),
  };
  if (fields.length > 0) copy.catalog.set(PDFName.of("AcroForm"), context.register(context.obj(acroForm)));

  const spelt = new Map<Open, string>();
  const surrounds = rememberedFor((field: Field) => field.widgets.map((widget) => surroundOf(field, widget)));
  return {
    open: [...open.values()].map(({ ref }) => ref),
    forms: new Map(),
    pages: [],
    write(field, answer, drawings, { blank, sheet, resources }) {
      const entriesOf = (one: Open): string =>
        spelt.get(one) ?? (spelt.set(one, blank.entriesOf(one.dict)).get(one) as string);
      const own = open.get(field) as Open;
      sheet.write(own.ref, `<<${entriesOf(own)}${storedIn(field, answer)}>>`);
      for (const [index, widget] of field.widgets.entries()) {
        const part = open.get(widget);
        if (!part) continue;
        if (widget.state)
          sheet.write(
            part.ref,
            `<<${entriesOf(part)}/AS${answer.chosen.includes(index) ? widget.state : OFF}>>`,
          );
        else {
          const operators = `${surrounds(field)[index]}/Tx BMC\n${drawings[index] ?? ""}EMC`;
          sheet.write(part.ref, ...streamOf(operators, `${entriesOf(part)}/Resources ${resources}`));
        }
      }
    },
  };
}

function storedIn(field: Field, { text, chosen }: Answer): string {
  const { kind, flags, options, widgets } = field;
  if (isButton(field)) return `/V${widgets[chosen[0] ?? -1]?.state ?? OFF}`;
  if (chosen.length > 0) {
    const values = chosen.map((index) => stringOf(options[index]?.value ?? "")).join("");
    return `/V${chosen.length > 1 ? `[${values}]` : values}/I[${chosen.join(" ")}]`;
  }
  // A password is never stored in a form (ISO 32000-1, table 228).
  return text && kind !== "image" && !(kind === "text" && flags & FLAGS.password)
    ? `/V${stringOf(text)}`
    : "";
}
