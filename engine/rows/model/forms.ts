import type { Culture, Value } from "../../../schemas/value.ts";
import { isTemporal } from "../../values/dates.ts";
import { looseName, withPlainDigits } from "../../values/text.ts";

/** A column's name and its first values that are not blank. */
export interface Sample {
  name: string;
  values: readonly Value[];
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(",").map(looseName));

const TIMESTAMP_NAMES = names(
  `Timestamp, Time stamp, Completion time, Submitted at, Marca temporal, Marca de tiempo, Marca de temps,
  Horodateur, Horodatage, Zeitstempel, Carimbo de data/hora, Informazioni cronologiche, Tijdstempel,
  Tidsstämpel, Tidsstempel, Tidsmerke, Aikaleima, Sygnatura czasowa, Časová značka, Časová pečiatka,
  Időbélyeg, Marcaj de timp, Vremenska oznaka, Časovni žig, Laiko žymė, Laikspiedols, Ajatempel,
  Zaman damgası, Χρονική σήμανση, Отметка времени, Позначка часу, Клеймо за време, Временска ознака,
  חותמת זמן, طابع زمني, टाइमस्टैम्प, ประทับเวลา, Dấu thời gian, Cap waktu, Cap masa, タイムスタンプ, 타임스탬프,
  时间戳记, 時間戳記`,
);

/** What Forms calls the address that it collects itself. Its download says `Username`. */
const COLLECTED_EMAIL_NAMES = names(
  `Email Address, Username, Dirección de correo electrónico, Nombre de usuario, Adreça electrònica,
  Adresse e-mail, Adresse de courriel, Nom d'utilisateur, E-Mail-Adresse, Nutzername, Endereço de e-mail,
  Endereço de email, Nome de usuário, Indirizzo email, Nome utente, E-mailadres, Gebruikersnaam, E-postadress,
  E-postadresse, Mailadresse, Sähköpostiosoite, Adres e-mail, Nazwa użytkownika, E-mailová adresa, E-mail-cím,
  Adresă de e-mail, E-adresa, E-poštni naslov, El. pašto adresas, E-pasta adrese, E-posti aadress,
  E-posta Adresi, Διεύθυνση ηλεκτρονικού ταχυδρομείου, Адрес электронной почты, Имя пользователя,
  Електронна адреса, Имейл адрес, כתובת אימייל, عنوان البريد الإلكتروني, ईमेल पता, ที่อยู่อีเมล, Địa chỉ email,
  Alamat email, Alamat e-mel, メールアドレス, ユーザー名, 이메일 주소, 电子邮件地址, 電子郵件地址`,
);

const SCORE_NAMES = names("Score, Total score, Puntuación, Punktzahl, Pontuação, Punteggio");

const OWN_EMAIL_NAMES = names(
  `Email, E-mail, Mail, E-mail address, Your email, Your e-mail, Your email address, Respondent email, Correo,
  Correo electrónico, Courriel, E-post, E-posta, Sähköposti, Электронная почта, אימייל, البريد الإلكتروني,
  อีเมล, メール, 이메일, 邮箱, 电子邮件, 電子郵件`,
);

export const isAddress = (text: string): boolean =>
  text.length < 255 && /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(text.trim());

const mostly = ({ values }: Sample, test: (value: Value) => boolean): boolean =>
  values.filter(test).length * 2 >= values.length;

export const holdsAddresses = (sample: Sample): boolean =>
  sample.values.length > 0 && mostly(sample, ({ text }) => isAddress(text));

const isNamed = ({ name }: Sample, list: ReadonlySet<string>): boolean =>
  list.has(looseName(name.replace(/[:*?]/g, "")));

/** Which of the columns that Forms adds itself an export, in some language, would give this name. */
export function addedColumnNamed(name: string): "timestamp" | "email" | "score" | undefined {
  const loose = looseName(name);
  if (TIMESTAMP_NAMES.has(loose)) return "timestamp";
  if (COLLECTED_EMAIL_NAMES.has(loose)) return "email";
  return SCORE_NAMES.has(loose) ? "score" : undefined;
}

/** Appointments fall on whole minutes; submissions do not. */
const hasOddSeconds = ({ text, typed }: Value): boolean =>
  /\d[:.]\d\d[:.](?!00)\d\d(?!\d)/.test(
    typed && "iso" in typed ? typed.iso.slice(0, 19) : withPlainDigits(text),
  );

/** By its name or, in a language that is not listed, as a first column of dates with times to the second. */
export function findTimestamp(samples: readonly Sample[], culture: Culture): Sample | undefined {
  const holdsDates = (sample: Sample): boolean =>
    mostly(sample, (value) => isTemporal(value, culture) && value.typed?.kind !== "time");
  const named = samples.find((sample) => isNamed(sample, TIMESTAMP_NAMES) && holdsDates(sample));
  const [first] = samples;
  return (
    named ?? (first?.values.length && holdsDates(first) && mostly(first, hasOddSeconds) ? first : undefined)
  );
}

/** Only a column that is plainly the respondent's own: `Manager's email` must not get their mail. */
export function findEmail(samples: readonly Sample[], timestamp: Sample | undefined): Sample | undefined {
  const addresses = samples.filter((sample) => mostly(sample, ({ text }) => isAddress(text)));
  const named = (list: ReadonlySet<string>): Sample[] => addresses.filter((sample) => isNamed(sample, list));
  const candidates = [...named(COLLECTED_EMAIL_NAMES), ...named(OWN_EMAIL_NAMES)];
  const found = candidates.find(({ values }) => values.length > 0) ?? candidates[0];
  if (found) return found;
  // Bad addresses are for their own rows to report, so a name that can mean nothing else is enough.
  const plain = samples.find(({ name }) => /^e ?mail(?: address)?$/.test(looseName(name)));
  if (plain) return plain;
  // In a language that is not listed, Forms still puts the address right after the timestamp.
  const second = samples[1];
  const isUnlisted = timestamp && !isNamed(timestamp, TIMESTAMP_NAMES) && !/^[ -~]*$/.test(timestamp.name);
  return isUnlisted && second?.values.length && addresses.includes(second) ? second : undefined;
}
