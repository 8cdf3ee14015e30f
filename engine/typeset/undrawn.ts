import type { Problem } from "../../schemas/problem.ts";

/** Noto has a font of each one's name. */
const SCRIPTS =
  "Adlam Arabic Armenian Balinese Bengali Canadian_Aboriginal Cherokee Coptic Devanagari Ethiopic Georgian Gujarati " +
  "Gurmukhi Hebrew Javanese Kannada Khmer Lao Malayalam Meetei_Mayek Mongolian Myanmar Nko Ol_Chiki Oriya Sinhala " +
  "Sundanese Syriac Tamil Telugu Thaana Thai Tifinagh Vai Yi";

/** Names the font that would draw a character. */
export function undrawnProblem(holder: string, character: string): Omit<Problem, "place"> {
  const point = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const [what, fix] = describe(character);
  return {
    cause: `${holder} has ${what} (${point}) that no installed font draws, so the PDF would show a box.`,
    fix,
  };
}

function describe(character: string): [what: string, fix: string] {
  const install = (font: string, debian: string): string =>
    `Install the font ${font}, which Debian and Ubuntu have in ${debian}.`;
  const script = SCRIPTS.split(" ").find((name) => new RegExp(`\\p{Script=${name}}`, "u").test(character));
  if (script) {
    const name = script.replace("_", " ");
    return [`a letter of the ${name} script`, install(`Noto Sans ${name}`, "fonts-noto-core")];
  }
  if (/\p{Script=Tibetan}/u.test(character))
    return ["a Tibetan letter", install("Noto Serif Tibetan", "fonts-noto-core")];
  if (/[\u{20000}-\u{3FFFF}]/u.test(character))
    return ["a rare Chinese character", install("Hanazono Mincho", "fonts-hanazono")];
  if (/[\u1100-\u11FF\u2E80-\u9FFF\uAC00-\uD7FF\uF900-\uFAFF\uFF00-\uFFEF]/.test(character))
    return ["a Chinese, Japanese or Korean character", install("Noto Sans CJK", "fonts-noto-cjk")];
  if (/\p{Extended_Pictographic}/u.test(character))
    return ["an emoji", "Remove it, or install the newest Noto Emoji, in black and white."];
  if (/[\p{Co}\p{Cn}\p{Cs}]/u.test(character))
    return ["a private character", "Remove it, or install the font that it was typed in."];
  return ["a character", "Install a font that has it, such as one of the Noto family (fonts-noto-core)."];
}
