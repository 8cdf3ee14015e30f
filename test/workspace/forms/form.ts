import { randomHex, randomId } from "../world.ts";
import type { WatchState } from "./watches.ts";

export interface FormState {
  /** As `forms.get` gives it. */
  body: any;
  /** Each response's latest version, in the order of first submission. */
  responses: any[];
  /** By response id: when lists start to show the latest version, and what they show until then. */
  lagging: Map<string, { until: number; earlier?: any }>;
  watches: WatchState[];
  lastMicros: number;
}

const newItemId = () => (Number.parseInt(randomHex(8), 16) >>> 1).toString(16).padStart(8, "0");

export const publishSettings = (isPublished: boolean, isAcceptingResponses = isPublished) => ({
  publishState: {
    ...(isPublished && { isPublished }),
    ...(isAcceptingResponses && { isAcceptingResponses }),
  },
});

export const formState = (body: object, responses: any[] = []): FormState => ({
  body,
  responses,
  lagging: new Map(),
  watches: [],
  lastMicros: 0,
});

export const newForm = (formId: string, info: object, isPublished: boolean) =>
  formState({
    formId,
    info,
    settings: { emailCollectionType: "DO_NOT_COLLECT" },
    revisionId: "00000002",
    responderUri: `https://docs.google.com/forms/d/e/1FAIpQL${randomId(49)}/viewform`,
    publishSettings: publishSettings(isPublished),
  });

export const questionsOf = (item: any): any[] =>
  item.questionGroupItem?.questions ?? (item.questionItem ? [item.questionItem.question] : []);

export function withIds(item: any) {
  item.itemId ??= newItemId();
  for (const question of questionsOf(item)) question.questionId ??= newItemId();
  return item;
}

export function microsOf(time: string) {
  const [, whole, fraction = ""] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?Z$/.exec(time) ?? [];
  return Date.parse(`${whole}Z`) * 1000 + Number(fraction.padEnd(6, "0").slice(0, 6));
}

/** With 0, 3 or 6 decimals, as few as will do. So these times do not sort as text. */
export function timeOf(micros: number) {
  const whole = new Date(Math.floor(micros / 1000)).toISOString().slice(0, 19);
  return `${whole}${`.${String(micros % 1e6).padStart(6, "0")}`.replace(/\.0{6}$|000$/, "")}Z`;
}
