import { blocks, paragraph, run } from "./docx.ts";

type Lines = string | string[];
const EMU = 12_700;
const MICROSOFT = "http://schemas.microsoft.com/office/word/2010";
let lastId = 100;

export const sized = (text: string, size: number, { font = "Arial", more = "", properties = "" } = {}) =>
  paragraph(
    `<w:pPr>${properties}</w:pPr>`,
    run(text, `<w:rFonts w:ascii="${font}" w:hAnsi="${font}"/>${more}<w:sz w:val="${size * 2}"/>`),
  );

/** As Word saves a box before 2010, and as a copy since. Sizes are points. */
export const vmlBox = (lines: Lines, { width = 200, height = 40, style = "" } = {}) =>
  `<w:pict><v:rect id="Box${++lastId}" style="width:${width}pt;height:${height}pt"><v:textbox style="${style}">` +
  `<w:txbxContent>${blocks(lines)}</w:txbxContent></v:textbox></v:rect></w:pict>`;

/** A paragraph with a text box of a fixed size, unless `fit` says otherwise. `zoom` puts it in a group that scales it. */
export function fixedBox(
  lines: Lines,
  { width = 200, height = 40, body = "", fit = "<a:noAutofit/>", shape = "rect", zoom = 0 } = {},
) {
  const size = (factor = 1) => `cx="${width * EMU * factor}" cy="${height * EMU * factor}"`;
  const own =
    `<wps:wsp>${zoom ? `<wps:cNvPr id="${++lastId}" name="Box"/>` : ""}<wps:cNvSpPr txBox="1"/><wps:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size(1 / (zoom || 1))}/></a:xfrm>` +
    `<a:prstGeom prst="${shape}"><a:avLst/></a:prstGeom><a:ln w="6350"><a:solidFill><a:srgbClr val="000000"/></a:solidFill></a:ln></wps:spPr>` +
    `<wps:txbx><w:txbxContent>${blocks(lines)}</w:txbxContent></wps:txbx><wps:bodyPr wrap="square" ${body}>${fit}</wps:bodyPr></wps:wsp>`;
  const grouped =
    `<wpg:wgp xmlns:wpg="${MICROSOFT}/wordprocessingGroup"><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size()}/>` +
    `<a:chOff x="0" y="0"/><a:chExt ${size(1 / zoom)}/></a:xfrm></wpg:grpSpPr>${own}</wpg:wgp>`;
  return paragraph(
    `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wp:inline><wp:extent ${size()}/><wp:docPr id="${++lastId}" name="Box"/>` +
      `<a:graphic><a:graphicData uri="${MICROSOFT}/wordprocessing${zoom ? "Group" : "Shape"}">${zoom ? grouped : own}</a:graphicData></a:graphic>` +
      `</wp:inline></w:drawing></mc:Choice><mc:Fallback>${vmlBox(lines, { width, height })}</mc:Fallback></mc:AlternateContent></w:r>`,
  );
}

/** Gives each row of a table, whose columns are 110 points wide, an exact height. */
export const withExactRows = (table: string, height: number) =>
  table.replaceAll("<w:tr>", `<w:tr><w:trPr><w:trHeight w:val="${height * 20}" w:hRule="exact"/></w:trPr>`);

/** For a paragraph's properties. */
export const frameOf = (width: number, height: number, rule = "exact") =>
  `<w:framePr w:w="${width * 20}" w:h="${height * 20}" w:hRule="${rule}" w:wrap="notBeside" w:hAnchor="margin" w:vAnchor="text" w:y="1"/>`;

export const LONG_NAME = "Maximiliana Wolfeschlegelsteinhausen-Bergerdorff von Hohenlohe";

type Position = number | "left" | "center" | "right";

/** Makes a run's drawing float. Positions are points. */
export function floating(
  drawing: string,
  { x = 0 as Position, y = 0, fromX = "column", fromY = "paragraph", wrap = "Square", z = 1 } = {},
) {
  const at = (one: Position) =>
    typeof one === "number" ? `<wp:posOffset>${one * EMU}</wp:posOffset>` : `<wp:align>${one}</wp:align>`;
  return drawing
    .replace(
      /<wp:inline>(<wp:extent [^>]*>)/,
      `<wp:anchor distL="${4 * EMU}" distR="${4 * EMU}" simplePos="0" relativeHeight="${z}" behindDoc="0" locked="0" layoutInCell="1" allowOverlap="1">` +
        `<wp:simplePos x="0" y="0"/><wp:positionH relativeFrom="${fromX}">${at(x)}</wp:positionH><wp:positionV relativeFrom="${fromY}">${at(y)}</wp:positionV>` +
        `$1<wp:wrap${wrap}${wrap === "Square" ? ' wrapText="bothSides"' : ""}/>`,
    )
    .replace(/(.*)<\/wp:inline>/s, "$1</wp:anchor>");
}
