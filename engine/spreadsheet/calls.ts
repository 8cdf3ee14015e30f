import { type Token, textOf } from "./formula-tokens.ts";

export interface Call {
  /** In capitals. */
  name: string;
  /** The tokens of each, without spaces. */
  args: Token[][];
  /** Its name, and the bracket that closes it. */
  ends: [Token, Token | undefined];
}

/** Each call of one of these functions in a formula. */
export function callsOf(tokens: readonly Token[], ...names: string[]): Call[] {
  return tokens.flatMap((token, index) => {
    const name = token.kind === "name" ? token.text.toUpperCase().replace(/^(?:_XL\w+\.)+/, "") : "";
    const next = tokens[index + 1];
    if (!names.includes(name) || !next || textOf(next) !== "(") return [];
    const args: Token[][] = [[]];
    let depth = 0;
    let end: Token | undefined;
    for (const inner of tokens.slice(index + 2)) {
      const sign = inner.kind === "other" ? inner.text : "";
      if (sign === "(" || sign === "{") depth++;
      if ((sign === ")" || sign === "}") && depth-- === 0) {
        end = inner;
        break;
      }
      if (sign === "," && depth === 0) args.push([]);
      else if (textOf(inner).trim()) args.at(-1)?.push(inner);
    }
    return { name, args, ends: [token, end] } satisfies Call;
  });
}

/** What an argument says, if it is text in quotation marks and nothing else. */
export const literalOf = ([token, ...others]: readonly Token[] = []): string | undefined =>
  token?.kind === "string" && others.length === 0 ? token.text.slice(1, -1).replaceAll('""', '"') : undefined;

/** What stands between the signs that are outside all brackets. */
export function split(tokens: readonly Token[], signs: RegExp): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    const sign = token.kind === "other" ? token.text : "";
    depth += Number(sign === "(" || sign === "{") - Number(sign === ")" || sign === "}");
    if (depth === 0 && signs.test(sign)) parts.push([]);
    else if (textOf(token).trim()) parts.at(-1)?.push(token);
  }
  return parts;
}
