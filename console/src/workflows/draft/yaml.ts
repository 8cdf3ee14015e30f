import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, visit, type YAMLMap } from "yaml";

export type Path = readonly (string | number)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const valueAt = (values: unknown, path: Path): unknown =>
  path.reduce(
    (value, key) => (Object.hasOwn(Object(value), key) ? (value as never)[key] : undefined),
    values,
  ) ?? undefined;

function parsed(text: string): Document {
  const yaml: Document = parseDocument(text, { logLevel: "silent" });
  visit(yaml, {
    // As the server reads it: a password is what was typed, and a postcode keeps its zeros.
    Pair(_, pair) {
      if (keyOf(pair) === "password" && isScalar(pair.value)) pair.value.value = pair.value.source ?? "";
    },
    Scalar(_, node) {
      if (typeof node.value === "number" && /^(?:\+|0\d)/.test(node.source ?? "")) node.value = node.source;
    },
  });
  return yaml;
}

/** Nothing, if the text is no YAML that the form could show. */
export function valuesOf(text: string): Record<string, unknown> | undefined {
  try {
    const yaml = parsed(text);
    const values: unknown = yaml.errors.length === 0 && JSON.parse(JSON.stringify(yaml.toJS() ?? {}));
    return isRecord(values) ? values : undefined;
  } catch {
    return undefined;
  }
}

function rewritten(text: string, change: (yaml: Document) => void): string {
  const yaml = parsed(text);
  // Or a change to one place would show in another.
  visit(yaml, { Alias: (_, alias) => yaml.createNode(alias.toJS(yaml), { aliasDuplicateObjects: false }) });
  change(yaml);
  // Block scalars cannot hold every text that is half typed, such as one that ends in a line of spaces.
  visit(yaml, {
    Scalar(_, node) {
      if (typeof node.value === "string" && node.value.includes("\n"))
        node.type = /^\s|[ \t]$/m.test(node.value.replace(/\n+/g, "\n")) ? "QUOTE_DOUBLE" : "BLOCK_LITERAL";
    },
  });
  return yaml.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}

const keyOf = ({ key }: { key: unknown }): string => String(isScalar(key) ? key.value : key);

/** A comment above a key may be about those that follow, so it stays. */
function drop(map: YAMLMap, key: string): void {
  const index = map.items.findIndex((pair) => keyOf(pair) === key);
  if (index < 0) return;
  const [gone] = map.items.splice(index, 1);
  const comment = isNode(gone?.key) && gone.key.commentBefore;
  const next = map.items[index]?.key;
  if (!comment) return;
  if (isNode(next)) next.commentBefore = [comment, next.commentBefore].filter(Boolean).join("\n");
  else map.comment = [comment, map.comment].filter(Boolean).join("\n");
}

/** The node for `value` at `path` below `node`, made of the old nodes wherever they fit. */
function put(yaml: Document, node: unknown, path: Path, value: unknown): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return merged(yaml, node, value);
  if (typeof key === "number") {
    const list = isSeq(node) ? node : yaml.createNode<unknown[]>([]);
    if (list.items.length === 0) list.flow = false;
    if (value === undefined && rest.length === 0) list.items.splice(key, 1);
    else (list.items as unknown[])[key] = put(yaml, list.items[key], rest, value);
    return list;
  }
  const map = isMap(node) ? node : (yaml.createNode({}) as YAMLMap);
  if (map.items.length === 0) map.flow = false;
  const pair = map.items.find((one) => keyOf(one) === key);
  const child = value === undefined && rest.length === 0 ? undefined : put(yaml, pair?.value, rest, value);
  const isEmptied = value === undefined && (isMap(child) || isSeq(child)) && child.items.length === 0;
  if (child === undefined || isEmptied) drop(map, key);
  else if (pair) pair.value = child;
  else map.items.push(yaml.createPair(key, child));
  return map;
}

function merged(yaml: Document, node: unknown, value: unknown): unknown {
  if (isScalar(node) && typeof value !== "object") return Object.assign(node, { value });
  if (isMap(node) && isRecord(value)) {
    for (const key of new Set([...node.items.map(keyOf), ...Object.keys(value)]))
      put(yaml, node, [key], valueAt(value, [key]));
    return node;
  }
  if (isSeq(node) && Array.isArray(value))
    return Object.assign(node, { items: value.map((item, index) => merged(yaml, node.items[index], item)) });
  const { comment, commentBefore } = isNode(node) ? node : ({} as Record<string, undefined>);
  return Object.assign(yaml.createNode(value, { aliasDuplicateObjects: false }), { comment, commentBefore });
}

/** Sets one value, or with `undefined` removes it and what that leaves empty. Comments and order stay. */
export const withValue = (text: string, path: Path, value: unknown): string =>
  rewritten(text, (yaml) => {
    yaml.contents = put(yaml, yaml.contents, path, value) as Document["contents"];
  });

/** Gives a key another name, in its place. */
export const withKey = (text: string, path: Path, key: string): string =>
  rewritten(text, (yaml) => {
    const map = yaml.getIn(path.slice(0, -1));
    const pair = isMap(map) ? map.items.find((one) => keyOf(one) === path.at(-1)) : undefined;
    if (pair) pair.key = merged(yaml, pair.key, key);
  });

/** Moves a key among its neighbours, with its value and comments. */
export const withMoved = (text: string, path: Path, step: number): string =>
  rewritten(text, (yaml) => {
    const map = yaml.getIn(path.slice(0, -1));
    if (!isMap(map)) return;
    const index = map.items.findIndex((one) => keyOf(one) === path.at(-1));
    if (index >= 0 && map.items[index + step])
      map.items.splice(index + step, 0, ...map.items.splice(index, 1));
  });
