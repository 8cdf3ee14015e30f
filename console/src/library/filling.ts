import { useState } from "react";
import type { Input } from "../shared/operations.ts";
import { useUnsaved } from "../shared/unsaved.tsx";
import { type Answer, type Answers, dataOf, hasTyping } from "./answers.ts";
import type { TemplateDetail } from "./library.ts";
import { useLocale } from "./locale.ts";

export interface Filling {
  answers: Answers;
  answer(name: string, answer: Answer): void;
  locale: string;
  setLocale(locale: string): void;
  /** Says that a document holds these answers, so that leaving loses nothing. */
  markMade(answers: Answers): void;
  startAgain(): void;
}

/** Kept above the tabs, since a hidden one would stop guarding its typing. */
export function useFilling(): Filling {
  const [answers, setAnswers] = useState<Answers>(new Map());
  const [made, markMade] = useState<Answers>();
  const [locale, setLocale] = useLocale();
  const guard = useUnsaved(answers !== made && hasTyping(answers));
  return {
    ...{ answers, locale, setLocale, markMade },
    answer: (name, answer) => setAnswers((before) => new Map(before).set(name, answer)),
    startAgain: () => guard(() => setAnswers(new Map())),
  };
}

export const inputOf = async (
  { id, fields }: TemplateDetail,
  { answers, locale }: Pick<Filling, "answers" | "locale">,
): Promise<Input<"previewFilling">> => ({
  id,
  data: await dataOf(fields, answers, locale),
  locale,
  timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone,
});
