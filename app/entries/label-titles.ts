import { LRUCache } from "lru-cache";

const NAME =
  /(first|last|middle|given|family|full|sur|fore|vor|nach|familien)?[\s_-]?name(?!nt)|pr[eé]nom|\bnom\b( de famille)?|\b(cog|sobre)?nome\b|nombre|apellidos?|(voor|achter)?naam|(f[oö]r|etter|efter)?na[vm]n|(etu|suku)?nimi|imię|nazwisko|фамилия|имя|фио|[姓氏]?名|姓|이름|성명|اسم|שם/gi;
const PARTY =
  /(client|customer|company|student|pupil|child|parent|employee|member|tenant|patient|donor|guest|applicant|recipient|supplier|kunde|cliente|firma)$/i;
const THING =
  /(file|user|product|item|course|class|event|project|service|school|team|month|street|bank|plan|produkt|datei)(?:'s)?[\s_.-]?name|name of (the |your )?(product|course|event|project|school|team)|[品件]名/i;
const PERIOD = /month|period|\bdate|year|\bterm\b|week|quarter|monat|\bmois\b|\bmes\b|maand/i;

export const UNRANKED = 2;

interface Title {
  /** 0 if its field holds somebody's name, and 1 if it may well. */
  rank: number;
  /** The same for "Parent's first name" and "Parent's surname". */
  whose: string;
}

/** Every record of a workflow has the same titles. */
const titles = new LRUCache<string, Title>({
  max: 5000,
  memoMethod(title) {
    const rest = title.replace(NAME, "");
    if (rest !== title && !THING.test(title))
      return { rank: 0, whose: rest.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase() };
    return { rank: PARTY.test(title) ? 1 : UNRANKED, whose: title };
  },
});

export const readTitle = (title: string): Title => titles.memo(title);

const months = new LRUCache<string, Set<string>>({
  max: 20,
  memoMethod: (locale) =>
    new Set(
      [locale, "en"].flatMap((one) =>
        (["long", "short"] as const).flatMap((month) => {
          const { format } = new Intl.DateTimeFormat(one, { month, timeZone: "UTC" });
          return Array.from({ length: 12 }, (_, index) => lettersOf(format(Date.UTC(2000, index))));
        }),
      ),
    ),
});

const lettersOf = (text: string): string => text.replace(/\P{L}/gu, "").toLowerCase();

/** Such as "March 2027", which many records share. */
export const isPeriod = (title: string, text: string, locale: string): boolean =>
  PERIOD.test(title) || months.memo(locale).has(lettersOf(text));
