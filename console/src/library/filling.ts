import { useState } from "react";
import type { Problem } from "../../../schemas/problem.ts";
import type { Input } from "../shared/operations.ts";
import { useUnsaved } from "../shared/unsaved.tsx";
import { type Answer, type Answers, dataOf, fieldsToSend, hasTyping } from "./answers.ts";
import type { TemplateDetail } from "./library.ts";
import { useLocale } from "./locale.ts";

type Prefilled = Input<"previewFilling">["prefilled"];

interface Refusal {
  problems: readonly Problem[];
  answers: Answers;
}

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
  /** Of the last preview or document, with the answers that it had. */
  refusal: Refusal | undefined;
  setRefusal(refusal: Refusal | undefined): void;
}

/** Kept above the tabs, since a hidden one would stop guarding its typing. */
export function useFilling(): Filling {
  const [answers, setAnswers] = useState<Answers>(new Map());
  const [made, markMade] = useState<Answers>();
  const [locale, setLocale] = useLocale();
  const [prefilled, setPrefilled] = useState<Prefilled>();
  const [refusal, setRefusal] = useState<Refusal>();
  const guard = useUnsaved(answers !== made && hasTyping(answers));
  return {
    ...{ answers, locale, setLocale, prefilled, setPrefilled, markMade, refusal, setRefusal },
    answer: (name, answer) => setAnswers((before) => new Map(before).set(name, answer)),
    startAgain: () => guard(() => setAnswers(new Map())),
  };
}

export const inputOf = async (
  { id, fields }: TemplateDetail,
  { answers, locale, prefilled }: Pick<Filling, "answers" | "locale" | "prefilled">,
): Promise<Input<"previewFilling">> => ({
  id,
  data: await dataOf(fieldsToSend(fields, answers, prefilled), answers, locale),
  prefilled,
  locale,
  timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone,
});

/** What is wrong with an input's answer, until that is changed. */
export function faultOf({ refusal, answers }: Filling, name: string): string | undefined {
  if (!refusal || refusal.answers.get(name) !== answers.get(name)) return undefined;
  const problem = refusal.problems.find(({ fields }) => fields?.includes(name));
  return problem && `${problem.cause} ${problem.fix}`;
}
