import { quoteName } from "../../../language/names.ts";
import { at, dictOf } from "../../../pdf/objects.ts";
import { type Field, FLAGS, type Widget } from "./fields.ts";

/** A line or dots to write on, or the separators of a date. */
const NO_ANSWER = /^[\s\p{P}]*$/u;
const PROMPT =
  /^[-–—_.*([<].*[-–—_.*)\]>]$|(?:…|\.\.\.)$|^(?:please|select|choose|pick|make a selection|bitte|(?:aus)?wählen|veuillez|choisi|sélectionne|selecci?on[ae]|elij[ae]|elige|escolh[ae]|scegli|selezion|kies|maak een keuze|välj|vælg|velg|valitse|wybierz|выбер)|選択して|请选择|請選擇/iu;

export const labelsIn = ({ values, options }: Field): string[] =>
  [...new Set(values)]
    .filter((value) => value.trim())
    .map((value) => options.find((option) => option.value === value)?.label ?? value);

/** Programs set a button's icon, or only draw the picture in its appearance. */
const hasPicture = ({ dict }: Widget): boolean =>
  !!at(dict, "MK", "I") || !!dictOf(at(dict, "AP", "N", "Resources", "XObject"))?.keys().length;

/** Such as "Select one". It is a dropdown's first option, or none of them. */
const isPrompt = ({ kind, options }: Field, label: string): boolean =>
  kind === "dropdown" &&
  options.findIndex((option) => option.label === label) <= 0 &&
  PROMPT.test(label.trim());

function holdsAnswer(field: Field): boolean {
  const { kind, signature, values, defaults, widgets } = field;
  if (kind === "image") return !signature && widgets.some(hasPicture);
  const isDefault = values.every((one) => defaults.includes(one));
  if (kind === "checkbox" || kind === "radio") return !isDefault;
  return !isDefault && labelsIn(field).some((label) => !NO_ANSWER.test(label) && !isPrompt(field, label));
}

/** The fields whose content in the template would go out, and may be what an earlier person filled in. */
export function prefilledAmong(fields: readonly Field[], isFlat: boolean): Set<Field> {
  // Signing locks the signer's answers too.
  const isSigned = fields.some(({ signature }) => signature === "signed");
  const goesOut = ({ isHidden, prints }: Widget): boolean => !isHidden && (prints || !isFlat);
  return new Set(
    fields.filter(
      (field) =>
        (isSigned || !(field.flags & FLAGS.readOnly)) && field.widgets.some(goesOut) && holdsAnswer(field),
    ),
  );
}

/** A field with what it holds, for a message. */
export function describePrefilled(field: Field): string {
  const { name, kind, flags } = field;
  const words =
    kind === "text" && flags & FLAGS.password ? "a password" : quoteName(labelsIn(field).join(", "));
  return `${quoteName(name)} (${kind === "image" ? "a picture" : kind === "checkbox" ? "ticked" : words})`;
}
