import { posix } from "node:path";
import { compileTemplate, type RenderOptions } from "../../index.ts";
import { partsOf, partText, unescapeXml } from "./office.ts";
import { EMU } from "./pptx.ts";

export const merge = async (template: Uint8Array, data: unknown, options?: RenderOptions) =>
  (await compileTemplate(template)).render(data, options);

/** The first group of every match. */
export const all = (xml: string, pattern: RegExp) =>
  [...xml.matchAll(new RegExp(pattern, "gs"))].map((match) => match[1] as string);

const linksOf = (file: Uint8Array, part: string) =>
  all(partText(file, part.replace(/[^/]+$/, "_rels/$&.rels")), /(<Relationship [^>]*)/).map((link) => {
    const attribute = (name: string) => unescapeXml(all(link, new RegExp(` ${name}="([^"]*)`))[0] ?? "");
    const written = attribute("Target");
    const target = attribute("TargetMode") ? written : posix.resolve("/", part, "..", written).slice(1);
    return { id: attribute("Id"), kind: posix.basename(attribute("Type")), target };
  });

export const targetsOf = (file: Uint8Array, part: string, kind: string) =>
  linksOf(file, part).flatMap((link) => (link.kind === kind ? link.target : []));

/** What the elements of one name lead to, in document order. */
export function destinations(file: Uint8Array, part: string, element: string) {
  const links = linksOf(file, part);
  return all(partText(file, part), new RegExp(`<${element} [^>]*?r:id="([^"]*)`)).map(
    (id) => links.find((link) => link.id === id)?.target as string,
  );
}

export const slideParts = (file: Uint8Array) => destinations(file, "ppt/presentation.xml", "p:sldId");

export const slideXml = (file: Uint8Array, index = 0) => partText(file, slideParts(file)[index] as string);

export const paragraphsIn = (xml: string) =>
  all(xml, /(<a:p\/>|<a:p>.*?<\/a:p>)/).map((paragraph) =>
    unescapeXml(all(paragraph.replace(/<a:br\b/g, "<a:t>\n</a:t>$&"), /<a:t>([^<]*)/).join("")),
  );

/** Each slide's paragraphs that show something, joined with `|`. */
export const slideTexts = (file: Uint8Array) =>
  slideParts(file).map((part) => paragraphsIn(partText(file, part)).filter(Boolean).join("|"));

export const rowsIn = (xml: string) =>
  all(xml, /(<a:tr .*?<\/a:tr>)/).map((row) =>
    all(row, /(<a:tc[ >].*?<\/a:tc>)/).map((cell) => paragraphsIn(cell).join("¶")),
  );

/** Each picture's left, top, width and height, in whole points. */
export const pictureFrames = (xml: string) =>
  all(xml, /(<p:pic[ >].*?<\/p:pic>)/).map((picture) =>
    all(picture, / c?[xy]="(-?\d+)"/).map((emus) => Math.round(Number(emus) / EMU)),
  );

/** The parts in which a text can still be found. */
export const partsHolding = (file: Uint8Array, text: string | RegExp) =>
  Object.entries(partsOf(file)).flatMap(([name, bytes]) =>
    /\.(?:xml|rels)$/.test(name) && Buffer.from(bytes).toString().split(text).length > 1 ? name : [],
  );
