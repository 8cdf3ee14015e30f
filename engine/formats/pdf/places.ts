import type { PdfSettings } from "../../../schemas/pdf-template.ts";
import type { SettingPath } from "../../../schemas/settings.ts";

export const placeOfBox = (index: number): string => `place[${index}]`;

const BOX_OR_FIELD = /^(?:place\[(\d+)\]|(?:fields,|page \d+, field) "(.*?)")(?:,|$)/;

/** The document's key that a place in its PDF template comes from. An outline keeps places only as text. */
export function pdfSettingAt(place: string, { fields = {} }: PdfSettings): SettingPath | undefined {
  const [, box, field] = BOX_OR_FIELD.exec(place) ?? [];
  if (box !== undefined) return ["place", Number(box)];
  const isOwn = field !== undefined && (place.startsWith("fields") || Object.hasOwn(fields, field));
  return isOwn ? ["fields", field] : undefined;
}
