import type { Dice } from "../dice.ts";

export const ODD_NUMBERS = [
  ...["0", "-0", "-1", "1", "2", "7", "0.5", "-2.5", "101", "255", "16384", "16385", "65536", "1048576"],
  ...["1048577", "2958466", "99999999", "2147483648", "4294967295", "9007199254740993", "1e21", "1e308"],
  ...["-1e308", "1e-320", "1e999", "1e999999999", "NaN", "Infinity", "0x10"],
];

const ODD_TEXTS = [
  ...["", " ", "\t", "\n", "\r", "\0", "\u00a0", "\u0301", "\u200b", "\u202e", "\ufeff", "\uffff", "\ud800"],
  ...["😀", "İß", "مرحبا", "٣", "__proto__", "constructor", "toString", "length", "%", "%E0%A4", "$&", "\\"],
  ...[..."\"'`&<>{}[]()|:;,.#*!?=@/-+_", "{{", "}}", "<<", ">>", "]]>", "../..", "_x0000_", "(a+)+$", "true"],
  ...[
    "2027-03-01",
    "0000-00-00",
    "9999-12-31T23:59:59-23:59",
    "31/02/2027",
    "1 March 2027",
    "25:61",
    "9:05 PM",
  ],
  ...["1.234,5", "(1,000)", "€ 5", "8.5%", "a@example.org", "https://example.org/%", "data:,", "#N/A", "=A1"],
];

export const oddText = (dice: Dice) => dice.pick(dice.oneIn(3) ? ODD_NUMBERS : ODD_TEXTS);

export const repeated = (dice: Dice, text: string) => text.repeat(dice.count(text.length));

/** Replaces one match of a global pattern, if there is any. */
export function replaceOne(dice: Dice, text: string, pattern: RegExp, change: (found: string) => string) {
  const match = dice.pick([...text.slice(0, 200_000).matchAll(pattern)]);
  if (!match) return text;
  return text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length);
}

/** One change that knows nothing of the format. */
export function mutateText(dice: Dice, text: string): string {
  const from = dice.below(text.length + 1);
  const to = from + 1 + dice.below(12);
  const spliced = (piece: string, end = from) => text.slice(0, from) + piece + text.slice(end);
  const growths = [
    () => spliced(repeated(dice, oddText(dice))),
    () => spliced(repeated(dice, text.slice(from, to))),
    () => replaceOne(dice, text, /\w+|\W/g, (token) => repeated(dice, token)),
    () => replaceOne(dice, text, /^.*\n/gm, (line) => repeated(dice, line)),
  ];
  if (dice.mayGrow) return dice.either(...growths);
  return dice.either(
    () => dice.either(...growths),
    () => spliced(oddText(dice)),
    () => spliced("", to),
    () => replaceOne(dice, text, /\d+/g, () => dice.pick(ODD_NUMBERS)),
    () => replaceOne(dice, text, /\w+/g, () => oddText(dice)),
  );
}

/** One change to the bytes. Half of them fall just behind one of `marks`, where a format keeps its sizes. */
export function mutateBytes(dice: Dice, original: Uint8Array, marks = /PK[^A-Z]{2}/g): Uint8Array {
  const bytes = Buffer.from(original);
  if (bytes.length < 8) return bytes;
  const mark = dice.oneIn(2) && dice.pick([...bytes.toString("latin1").matchAll(marks)]);
  const at = Math.min(mark ? mark.index + dice.below(46) : dice.below(bytes.length), bytes.length - 4);
  const edge = dice.pick([0, 1, 8, 0x7fff, 0xffff, 0x7fffffff, 0xffffffff, bytes.length, dice.below(4096)]);
  if (dice.oneIn(8))
    return Buffer.concat([bytes.subarray(0, at), bytes.subarray(dice.below(2 * bytes.length))]);
  dice.either(
    () => bytes.writeUInt8(dice.below(256), at),
    () => bytes.writeUInt16LE(edge & 0xffff, at),
    () => bytes.writeUInt32LE(edge, at),
  );
  return bytes;
}
