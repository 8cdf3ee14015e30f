export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;

export const PREFILLED_CHOICES: [value: string, label: string][] = [
  ["keep", "Keep them: they are right for everyone"],
  ["empty", "Empty them: they are someone's answers"],
];
