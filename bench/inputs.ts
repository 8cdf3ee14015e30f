import sharp from "sharp";
import { docx, paragraph, picture, run, table } from "../test/support/docx.ts";

const FIELDS = (
  "title first_name last_name company street city postcode country email phone reference course start_date " +
  "end_date venue room tutor fee deposit deadline"
).split(" ");

const SENTENCES = [
  "Thank you for booking a place with us, and for the care you took over the form.",
  "The days start at nine and end at five, with an hour for lunch, which we provide.",
  "Please bring something to write with, and a laptop if you have one that you like to work on.",
  "If you cannot come after all, tell us a fortnight ahead and we will move you to a later date.",
  "There are steps at the front of the building, and a level entrance from the yard behind it.",
  "A reading list follows by email; none of it is required, though the first two items will help.",
  "We keep groups small, so that everyone has time with the tutor on each of the days.",
];

const FONT = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>';
const PLAIN = `${FONT}<w:sz w:val="22"/><w:szCs w:val="22"/><w:lang w:val="en-GB"/>`;
const BOLD = `${FONT}<w:b/><w:bCs/><w:sz w:val="22"/><w:szCs w:val="22"/><w:lang w:val="en-GB"/>`;
const SPACING = '<w:pPr><w:spacing w:after="160" w:line="276" w:lineRule="auto"/></w:pPr>';

const logo = (): Promise<Buffer> =>
  sharp({
    create: {
      width: 240,
      height: 80,
      channels: 3,
      background: "#246",
      noise: { type: "gaussian", mean: 90, sigma: 2 },
    },
  })
    .png({ palette: true })
    .toBuffer();

/** Two pages, 20 fields and a logo. */
export async function letter(): Promise<Uint8Array> {
  const body = FIELDS.map((field, index) => {
    const prose = [0, 3].map((step) => SENTENCES[(index + step) % SENTENCES.length]).join(" ");
    return paragraph(
      SPACING,
      run(`${prose} Your ${field.replace("_", " ")} is `, PLAIN),
      run(`{{${field}}}`, BOLD),
      run(".", PLAIN),
    );
  });
  return docx([paragraph(picture("logo", { width: 120, height: 40 })), ...body], {
    pictures: { logo: await logo() },
    footers: { default: "Example Institute, 1 Example Street" },
  });
}

export const record = (row: number): Record<string, string> =>
  Object.fromEntries(
    FIELDS.map((field, index) => [
      field,
      field === "reference" ? `R-${row}` : `${field} ${(row * 31 + index * 7) % 997}`,
    ]),
  );

export function csv(rows: number): string {
  const lines = Array.from({ length: rows }, (_, row) => Object.values(record(row)).join(","));
  return `${[FIELDS.join(","), ...lines].join("\n")}\n`;
}

/** The same table in each engine's own way of repeating a row. */
export function itemTable(syntax: "paperline" | "loop"): Uint8Array {
  const cells = ["name", "quantity", "price", "total"].map((name) =>
    syntax === "paperline" ? `{{item.${name}}}` : `{{${name}}}`,
  );
  if (syntax === "loop") {
    cells[0] = `{{#item}}${cells[0]}`;
    cells[3] = `${cells[3]}{{/item}}`;
  }
  return docx(["Order", table([["Name", "Quantity", "Price", "Total"], cells]), "Thank you."]);
}

export const items = (rows: number): { item: Record<string, string>[] } => ({
  item: Array.from({ length: rows }, (_, row) => ({
    name: `Article number ${row}`,
    quantity: String((row % 9) + 1),
    price: (row * 1.37).toFixed(2),
    total: (row * 1.37 * ((row % 9) + 1)).toFixed(2),
  })),
});
