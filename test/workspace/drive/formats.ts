const OFFICE = "application/vnd.openxmlformats-officedocument";
export const GOOGLE = "application/vnd.google-apps";
export const FOLDER = `${GOOGLE}.folder`;
export const SPREADSHEET = `${GOOGLE}.spreadsheet`;
export const PDF = "application/pdf";
export const DOCX = `${OFFICE}.wordprocessingml.document`;
const PPTX = `${OFFICE}.presentationml.presentation`;
const XLSX = `${OFFICE}.spreadsheetml.sheet`;

export const isGoogleType = (mimeType: string) => mimeType.startsWith(GOOGLE);

/** By editor: the Office format that it imports and exports. */
export const OFFICE_TYPES: Record<string, string> = {
  [`${GOOGLE}.document`]: DOCX,
  [`${GOOGLE}.presentation`]: PPTX,
  [`${GOOGLE}.spreadsheet`]: XLSX,
};

export const IMPORT_LIMITS: Record<string, number> = {
  [`${GOOGLE}.document`]: 50 * 1024 * 1024,
  [`${GOOGLE}.presentation`]: 100 * 1024 * 1024,
  [`${GOOGLE}.spreadsheet`]: 100 * 1024 * 1024,
};

export const IMPORT_FORMATS: Record<string, string[]> = {
  [DOCX]: [`${GOOGLE}.document`],
  [PPTX]: [`${GOOGLE}.presentation`],
  [XLSX]: [`${GOOGLE}.spreadsheet`],
  "text/plain": [`${GOOGLE}.document`],
  "text/html": [`${GOOGLE}.document`],
  "text/csv": [`${GOOGLE}.spreadsheet`],
};

/** The fake makes only these of the formats that Google offers. */
export const EXPORT_FORMATS: Record<string, string[]> = {
  [`${GOOGLE}.document`]: [DOCX, PDF, "text/plain"],
  [`${GOOGLE}.presentation`]: [PPTX, PDF, "text/plain"],
  [`${GOOGLE}.spreadsheet`]: [XLSX, PDF, "text/csv"],
};

const BY_EXTENSION: Record<string, string> = {
  docx: DOCX,
  pptx: PPTX,
  xlsx: XLSX,
  pdf: PDF,
  png: "image/png",
  jpg: "image/jpeg",
  jpeg: "image/jpeg",
  txt: "text/plain",
  csv: "text/csv",
  html: "text/html",
};

export const typeByName = (name: string) =>
  BY_EXTENSION[name.replace(/.*\./, "").toLowerCase()] ?? "application/octet-stream";
