import { LABELS } from "../../../schemas/settings.ts";

const KEYS = [...new Set(Object.keys(LABELS).flatMap((path) => path.split(".")))].filter(
  (key) => key !== "*",
);
const ANY_KEY = KEYS.join("|");

/** What no page may show. */
export const JARGON = {
  "a key's path": /\b(?:source|share|limits|approval|combine|lookups)\.[a-z]|\b(?:documents|emails|place)\[/,
  "a key": new RegExp(
    `\\b(?:${KEYS.filter((key) => /[A-Z]/.test(key)).join("|")})\\b|\\b(?:[Ss]et|under|remove) (?!to\\b)(?:${ANY_KEY})\\b`,
  ),
  YAML: new RegExp(`\\{ (?:${ANY_KEY}|month):|\\b(?:engine|converter|mailer|notify): |\`(?:${ANY_KEY})\``),
  "a flag": /(?:^|\s)--[a-z]/,
  "a command": /\b(?:paperline|terraform|gcloud) [a-z]|\bthe command\b|\binspect lists\b/,
  "a variable": /\b(?:PAPERLINE|GOOGLE)_[A-Z]|SMTP URL/,
  "a code": /\bE(?:CONN[A-Z]+|ACCES|NOENT|NOTFOUND|PERM|TIMEDOUT)\b|\([45]\d\d\b|\b[45]\d\d [45]\.\d\.\d/,
};

/** Each kind of it that `text` has, with the words. */
export const jargonIn = (text: string): string[] =>
  Object.entries(JARGON).flatMap(([kind, sign]) => {
    const found = sign.exec(text);
    return found ? `${kind}: ${text.slice(Math.max(0, found.index - 30), found.index + 40)}` : [];
  });
