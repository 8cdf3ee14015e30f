// Makes the console's pictures of the examples from their real output: npx tsx scripts/examples/gallery-pictures.ts
import { readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { firstPage, ROOT } from "./first-page.ts";

const SHOWN: Record<string, RegExp> = { "event-ticket": /_Ticket\.pdf$/, certificate: /Chlo.*\.pdf$/ };

for (const example of readdirSync(join(ROOT, "examples")))
  await sharp(firstPage(example, SHOWN[example] ?? /\.pdf$/))
    .resize(560)
    .webp({ quality: 80 })
    .toFile(join(ROOT, "console/src/gallery/pictures", `${example}.webp`));
