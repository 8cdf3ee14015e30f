import type { PlacedBox } from "../../../../schemas/pdf-template.ts";
import { placed } from "../../../../schemas/problem.ts";
import type { Culture } from "../../../../schemas/value.ts";
import type { Subject } from "../../../fit/text-box.ts";
import { quoteName } from "../../../language/names.ts";
import type { Content, Filled, Node, ReadTemplate } from "../../../language/nodes.ts";
import { matrixOf } from "../../../pdf/geometry.ts";
import { asDrawn, type FontSource, withEmbedded } from "../../../typeset/fonts.ts";
import { remembered, rememberedFor } from "../../../values/remembered.ts";
import type { Page } from "../file/pages.ts";
import type { Answer } from "../form/answer.ts";
import { type Field, isButton } from "../form/fields.ts";
import { placeOf } from "../form/names.ts";
import { needsDrawing } from "../output/appearances.ts";
import { printerOf } from "../output/printer.ts";
import type { Source } from "../source.ts";
import { answerOf, freeAnswer, ownAnswer } from "./answers.ts";
import { Setter } from "./set.ts";
import { styleOfBox, styleOfWidget } from "./styles.ts";
import type { Target } from "./targets.ts";
import { givenBy, type LineRef, nodesByTarget, planText } from "./texts.ts";

/** Each holds a copy of the template, and data of another shape may fill other fields. */
const PRINTERS_KEPT = 4;

type Ref = LineRef<Target>;

interface Slot extends Pick<Target, "field" | "box"> {
  subject: Subject;
  answer(filled: Filled, culture: Culture): Answer;
}

interface Options {
  isFlat: boolean;
  /** Those that lose what the template has in them, even if nothing fills them. */
  emptied: ReadonlySet<Field>;
}

const NOTHING: Answer = { text: "", pictures: [], chosen: [] };

export function planner(
  source: Source,
  targets: readonly Target[],
  options: Options,
): ReadTemplate<Ref, Uint8Array>["plan"] {
  const { isFlat } = options;
  const { fields, pages } = source;
  const boxPages = targets.flatMap(({ box }) => (box ? (box.page ?? 1) - 1 : []));
  const placingOf = rememberedFor((box: PlacedBox) => {
    const page = (box.page ?? 1) - 1;
    const { matrix, height } = pages[page] as Page;
    return { page, start: `q ${matrixOf(matrix)} cm\n`, style: styleOfBox(box, height) };
  });
  const withOwn = rememberedFor((fonts: FontSource) =>
    source.fonts.length > 0 ? withEmbedded(source.fonts, asDrawn(fonts)) : fonts,
  );
  // By a 1 for each field that is filled.
  const printerFor = remembered(
    (key) => printerOf(source, new Set(fields.filter((_, index) => key[index] === "1")), boxPages, isFlat),
    PRINTERS_KEPT,
  );

  return (nodes) => {
    const slots = slotsOf(source, targets, nodes, options);
    const filledFields = new Set(slots.map(({ field }) => field));
    const key = fields.map((field) => Number(filledFields.has(field))).join("");
    return (filled, culture, { fonts }) =>
      printerFor(key)(async (canvas, form, job) => {
        const setter = new Setter(canvas, withOwn(fonts));
        for (const { field, box, subject, answer: answerFor } of slots) {
          const answer = answerFor(filled, culture);
          const isDrawn = (answer.text || answer.pictures.length > 0) && !(field && isButton(field));
          if (field) {
            const way = field.kind === "list" && !isFlat ? "list" : "answer";
            const drawings: string[] = [];
            for (const style of isDrawn ? stylesOf(field) : [])
              drawings.push(style ? await setter[way](answer, style, subject, field) : "");
            form.write(field, answer, drawings, job);
          } else if (box && isDrawn) {
            const { page, start, style } = placingOf(box);
            job.overlays[page] += `${start}${await setter.answer(answer, style, subject)}Q\n`;
          }
        }
      });
  };
}

/** For each of its widgets that shows. */
const stylesOf = rememberedFor((field: Field) =>
  field.widgets.map((widget) => (widget.isHidden ? undefined : styleOfWidget(field, widget))),
);

function slotsOf(
  source: Source,
  targets: readonly Target[],
  nodes: readonly Node<Ref>[],
  { isFlat, emptied }: Options,
): Slot[] {
  const slots = [...nodesByTarget(targets, nodes)].flatMap(
    ([{ field, box, place, text }, own]): Slot | [] => {
      const at = own[0]?.[0];
      if (text === undefined && at === undefined) return [];
      const given =
        text === undefined
          ? (filled: Filled) => givenBy(filled[at as number] as Content)
          : planText(text, own);
      const answer: Slot["answer"] = (filled, culture) => {
        try {
          return field
            ? answerOf(field, given(filled), culture, source.fields, isFlat)
            : freeAnswer(given(filled));
        } catch (error) {
          throw placed(place, error);
        }
      };
      return { field, box, answer, subject: { place, name: nameOf(own.map(([, node]) => node)) } };
    },
  );
  const taken = new Set(slots.map(({ field }) => field));
  const isRedrawn = (field: Field): boolean =>
    !taken.has(field) &&
    (emptied.has(field) || needsDrawing(field, source.form)) &&
    (!isFlat || field.widgets.some(({ prints }) => prints));
  const prefilled = source.fields.filter(isRedrawn).map((field): Slot => {
    const answer = emptied.has(field) ? NOTHING : ownAnswer(field);
    return {
      field,
      answer: () => answer,
      subject: { place: placeOf(field), name: "The template's own value" },
    };
  });
  return [...prefilled, ...slots];
}

/** The one field that the nodes show, as messages call it. */
function nameOf(nodes: readonly Node<Ref>[]): string {
  const sources = nodes.flatMap((node) => (node.kind === "slot" ? node.expression.operand.source : []));
  const [only] = sources;
  return only?.kind === "record" && nodes.length === 1 ? quoteName(only.path.join(".")) : "The text";
}
