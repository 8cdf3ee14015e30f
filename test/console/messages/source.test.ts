import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseSync } from "@swc/core";
import { expect, test } from "vitest";
import { filesUnder } from "../../support/files.ts";
import { jargonIn } from "../support/jargon.ts";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** What these say reaches only a terminal, a mail to someone who has one, or a program. */
const NEVER_SHOWN = [
  "app/definitions/identity.ts",
  "app/deployment/apply.ts",
  "app/features/approval/request-text.ts",
  "app/local/run.ts",
  "engine/values/data.ts",
  "infra/runtimes/cloud/admin.ts",
  "infra/runtimes/cloud/backend-client.ts",
  "infra/runtimes/cloud/deploy/",
  "infra/runtimes/cloud/doctor",
  "infra/runtimes/either-handover.ts",
  "infra/runtimes/local/doctor.ts",
  "infra/runtimes/local/entries.ts",
  "infra/runtimes/local/import.ts",
  "infra/workspace/doctor/",
];

/** How many finds in each file get the console's words further on, where the scan cannot follow, or are only for the log's command. */
const WORDED_ELSEWHERE = {
  "app/operations/log/entries.ts": 1,
  "app/sources/form/watch.ts": 1,
  "infra/gcp/failures.ts": 3,
  "infra/gcp/identity-token.ts": 2,
  "infra/runtimes/local/api-converter.ts": 1,
  "infra/workspace/auth/access.ts": 3,
  "infra/workspace/auth/assertion.ts": 3,
  "infra/workspace/auth/choose.ts": 4,
  "infra/workspace/auth/client-file.ts": 2,
  "infra/workspace/auth/keyless.ts": 6,
  "infra/workspace/auth/person.ts": 9,
  "infra/workspace/auth/secret-file.ts": 1,
  "infra/workspace/client/errors.ts": 2,
  "infra/workspace/editors/copy.ts": 1,
  "infra/workspace/editors/index.ts": 1,
};

const nameOf = (node): string => node?.value ?? nameOf(node?.property ?? node?.callee ?? { value: "" });

/** A value that is put into a sentence stands there as an example, if its name says that it is a code. */
const exampleOf = (node): string =>
  /^(?:code|errorCode|responseCode|describeDenial)$/.test(nameOf(node))
    ? "EACCES"
    : /^status$/.test(nameOf(node))
      ? "404"
      : "…";

function textOf(node): string | undefined {
  if (node.type === "StringLiteral" || node.type === "JSXText") return node.value;
  if (node.type !== "TemplateLiteral") return undefined;
  return node.quasis
    .map(({ cooked }, index) => (index > 0 ? exampleOf(node.expressions?.[index - 1]) : "") + cooked)
    .join("");
}

const keyOf = (property): string | undefined => property.key?.value ?? property.value;

/** The parts that console words replace. Of a name or a spread, that cannot be seen. */
function partsIn(words): string[] {
  if (!words) return [];
  if (words.type === "CallExpression") return ["fix"];
  const isPlain = words.type === "ObjectExpression";
  if (!isPlain) return ["place", "cause", "fix"];
  return words.properties.flatMap((one) =>
    one.type === "SpreadElement" ? partsIn(one.arguments) : keyOf(one),
  );
}

/** The children of a node, but for the parts of a problem that the console words in its own way. */
function shownIn(node): unknown[] {
  if (node.type === "ObjectExpression") {
    const own = node.properties.find((one) => keyOf(one) === "inConsole");
    const replaced = partsIn(own && (own.key ? own.value : own));
    return node.properties.filter((one) => !replaced.includes(keyOf(one) ?? ""));
  }
  if (node.type === "CallExpression" && /^(?:mistake|fixAt|label)$/.test(nameOf(node.callee))) {
    const [cause, fix, own] = node.arguments;
    if (nameOf(node.callee) !== "mistake") return [fix];
    const replaced = partsIn(own?.expression);
    return [!replaced.includes("cause") && cause, !replaced.includes("fix") && fix, own];
  }
  return Object.values(node);
}

function jargonOf(node): string[] {
  if (!node || typeof node !== "object") return [];
  // A schema's message has the console's fix on its third line.
  const text = textOf(node)?.replace(/^(It .*)\n.*\n(.*)$/, "$1 $2") ?? "";
  const isProse = /[\w…] [\w…-]/.test(text);
  return [...(isProse ? jargonIn(text) : []), ...shownIn(node).flatMap(jargonOf)];
}

const jargonOfCode = (code: string, tsx = false): string[] =>
  jargonOf(parseSync(code, { syntax: "typescript", tsx }));

test.each([
  [`mistake("No tab.", "Name one in source.tab.")`, 1],
  [
    `mistake("No tab.", "Name one in source.tab.", fixAt("source.tab", (label) => \`Choose it under \${label}.\`))`,
    0,
  ],
  [
    `mistake("No tab in source.tab.", "Name one.", fixAt("source.tab", (label) => \`Choose it under \${label}.\`))`,
    1,
  ],
  [`({ cause: "It is off.", fix: "Run paperline resume.", inConsole: { cause: "It is paused." } })`, 1],
  [`({ cause: "It is off.", fix: "Resume it.", inConsole: { fix: "Add --force to it." } })`, 1],
  [`new WaitFailure(\`Drive is failing (\${answer.status}).\`)`, 1],
])("the scan of %s finds %i", (code, count) => {
  expect(jargonOfCode(code)).toHaveLength(count);
});

test("a message that names a key, a flag, a command or a code has other words for the console", () => {
  const files = ["schemas", "engine", "app", "infra", "console/src"]
    .flatMap((folder) => filesUnder(join(ROOT, folder)).map((name) => `${folder}/${name}`))
    .filter((file) => /\.tsx?$/.test(file));

  const unexpected = files.flatMap((file) => {
    const code = readFileSync(join(ROOT, file), "utf8");
    // Parsing is dear, and most files have no sentence.
    const hasSentences = /[a-z)}]\.["'`<\n]/.test(code.replace(/^\s*(?:\/\/|\/?\*).*/gm, ""));
    if (!hasSentences || NEVER_SHOWN.some((start) => file.startsWith(start))) return [];
    const found = jargonOfCode(code, file.endsWith("x"));
    return found.length > (WORDED_ELSEWHERE[file] ?? 0) ? found.map((one) => `${file}: ${one}`) : [];
  });

  expect(files.length).toBeGreaterThan(500);
  expect(unexpected).toEqual([]);
});
