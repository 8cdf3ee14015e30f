import { useState } from "react";
import type { Input } from "../shared/operations.ts";
import { useUnsaved } from "../shared/unsaved.tsx";
import { type Answer, type Answers, dataOf, hasTyping, isGiven } from "./answers.ts";
import type { TemplateDetail } from "./library.ts";
import { useLocale } from "./locale.ts";

type Prefilled = Input<"previewFilling">["prefilled"];

export interface Filling {
  answers: Answers;
  answer(name: string, answer: Answer): void;
  locale: string;
  setLocale(locale: string): void;
  prefilled: Prefilled;
  setPrefilled(choice: Prefilled): void;
  /** Says that a document holds these answers, so that leaving loses nothing. */
  markMade(answers: Answers): void;
  startAgain(): void;
}

/** Kept above the tabs, since a hidden one would stop guarding its typing. */
export function useFilling(): Filling {
  const [answers, setAnswers] = useState<Answers>(new Map());
  const [made, markMade] = useState<Answers>();
  const [locale, setLocale] = useLocale();
  const [prefilled, setPrefilled] = useState<Prefilled>();
  const guard = useUnsaved(answers !== made && hasTyping(answers));
  return {
    ...{ answers, locale, setLocale, prefilled, setPrefilled, markMade },
    answer: (name, answer) => setAnswers((before) => new Map(before).set(name, answer)),
    startAgain: () => guard(() => setAnswers(new Map())),
  };
}

export const inputOf = async (
  { id, fields }: TemplateDetail,
  { answers, locale, prefilled }: Pick<Filling, "answers" | "locale" | "prefilled">,
): Promise<Input<"previewFilling">> => ({
  id,
  // A blank would take the place of what is to be kept.
  data: await dataOf(
    fields.filter(
      ({ name, isPrefilled }) => !isPrefilled || prefilled === "empty" || isGiven(answers.get(name)),
    ),
    answers,
    locale,
  ),
  prefilled,
  locale,
  timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone,
});
