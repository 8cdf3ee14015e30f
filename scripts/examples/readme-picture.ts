// Makes docs/examples.png from the examples' real output: npx tsx scripts/examples/readme-picture.ts
// Needs LibreOffice, and poppler's pdftoppm.
import { join } from "node:path";
import sharp from "sharp";
import { firstPage, ROOT } from "./first-page.ts";

const [PAGE_WIDTH, PAGE_HEIGHT, GAP] = [560, 792, 36];
const SIZE = { width: 3 * PAGE_WIDTH + 4 * GAP, height: PAGE_HEIGHT + 2 * GAP };

/** The last page runs off the picture's lower edge. */
const PAGES = [
  { example: "event-ticket", file: /_Ticket\.pdf$/, column: 0, top: GAP },
  { example: "monthly-invoices", file: /\.pdf$/, column: 1, top: GAP },
  { example: "certificate", file: /Chlo.*\.pdf$/, column: 2, top: GAP },
  { example: "quote", file: /\.pdf$/, column: 2, top: PAGE_HEIGHT / 2 + 2 * GAP },
];

const layers = [];
for (const { example, file, column, top } of PAGES) {
  const page = await sharp(firstPage(example, file)).resize(PAGE_WIDTH).toBuffer({ resolveWithObject: true });
  const height = Math.min(page.info.height, SIZE.height - top);
  const input = await sharp(page.data).extract({ left: 0, top: 0, width: PAGE_WIDTH, height }).toBuffer();
  layers.push({ input, left: GAP + column * (PAGE_WIDTH + GAP), top, height });
}

const shadows = layers.map(
  ({ left, top, height }) => `<rect x="${left}" y="${top + 4}" width="${PAGE_WIDTH}" height="${height}"/>`,
);
const desk =
  `<svg xmlns="http://www.w3.org/2000/svg" width="${SIZE.width}" height="${SIZE.height}">` +
  '<filter id="blur"><feGaussianBlur stdDeviation="6"/></filter><rect width="100%" height="100%" fill="#E6E9EE"/>' +
  `<g filter="url(#blur)" opacity="0.22">${shadows.join("")}</g></svg>`;
const { size } = await sharp(Buffer.from(desk))
  .composite(layers)
  .png({ palette: true, dither: 0, effort: 10 })
  .toFile(join(ROOT, "docs", "examples.png"));
console.log(`Wrote docs/examples.png (${Math.round(size / 1000)} KB)`);
