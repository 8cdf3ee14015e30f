import { at, type Maybe, numbersOf } from "./objects.ts";

/** Left, bottom, right and top. */
export type Rectangle = readonly [number, number, number, number];
export type Matrix = readonly [number, number, number, number, number, number];

export function rectangleOf(array: Maybe): Rectangle | undefined {
  const [a, b, c, d] = numbersOf(array);
  if (a === undefined || b === undefined || c === undefined || d === undefined) return undefined;
  return [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)];
}

/** The smallest rectangle around one that is transformed. */
export function transformed([left, bottom, right, top]: Rectangle, [a, b, c, d, e, f]: Matrix): Rectangle {
  const xs = [left, right].flatMap((x) => [bottom, top].map((y) => a * x + c * y + e));
  const ys = [left, right].flatMap((x) => [bottom, top].map((y) => b * x + d * y + f));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

export function inverseOf([a, b, c, d, e, f]: Matrix): Matrix {
  const k = a * d - b * c;
  return [d / k, -b / k, -c / k, a / k, (c * f - d * e) / k, (b * e - a * f) / k];
}

export const overlapOf = (one: Rectangle, other: Rectangle): Rectangle => [
  Math.max(one[0], other[0]),
  Math.max(one[1], other[1]),
  Math.min(one[2], other[2]),
  Math.min(one[3], other[3]),
];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** Lays an annotation's appearance on its rectangle (ISO 32000-1, 12.5.5). Undefined if the appearance has no size. */
export function matrixOnto(rectangle: Rectangle, appearance: Maybe): Matrix | undefined {
  const own = numbersOf(at(appearance, "Matrix"));
  const [left, bottom, right, top] = transformed(
    rectangleOf(at(appearance, "BBox")) ?? rectangle,
    own.length === 6 ? (own as unknown as Matrix) : IDENTITY,
  );
  const [across, up] = [
    (rectangle[2] - rectangle[0]) / (right - left),
    (rectangle[3] - rectangle[1]) / (top - bottom),
  ];
  const matrix: Matrix = [across, 0, 0, up, rectangle[0] - left * across, rectangle[1] - bottom * up];
  return matrix.every(Number.isFinite) ? matrix : undefined;
}

/** A scale needs more places than a length. */
export const matrixOf = (matrix: readonly number[]): string =>
  matrix.map((one) => Number(one.toFixed(6))).join(" ");
