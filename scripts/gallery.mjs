import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { ROOT } from "./setup/commands.mjs";

const EXAMPLES = join(ROOT, "examples");
const WORKFLOW = "workflow.yaml";
/** As in app/core/sample-addresses.ts, whose mail is only ever saved. */
const withSampleAddresses = (text) => text.replace(/@example\.(?:org|com)\b/g, "@sample.invalid");

/** Switched off, without the comments, which speak of commands, and without what only its author could use. */
function textOf(folder) {
  const { name, schedule, ...settings } = parse(readFileSync(join(folder, WORKFLOW), "utf8"));
  for (const email of settings.emails ?? []) delete email.from;
  return withSampleAddresses(stringify({ name, enabled: false, ...settings }, { lineWidth: 0 }));
}

function fileOf(folder, name) {
  const bytes = readFileSync(join(folder, name));
  const isRows = /\.(?:csv|json)$/.test(name);
  return {
    name,
    base64: (isRows ? Buffer.from(withSampleAddresses(String(bytes))) : bytes).toString("base64"),
  };
}

const namesIn = (folder, isWanted) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (isWanted(entry) ? entry.name : []));

/** The examples as the console's gallery offers them, by their folders' names. */
export const galleryExamples = () =>
  Object.fromEntries(
    namesIn(EXAMPLES, (entry) => entry.isDirectory()).map((id) => {
      const folder = join(EXAMPLES, id);
      const names = namesIn(folder, (entry) => entry.isFile() && entry.name !== WORKFLOW);
      return [id, { text: textOf(folder), files: names.map((name) => fileOf(folder, name)) }];
    }),
  );

/** They are part of the browser app, so they are wherever it is. */
export const gallery = {
  name: "gallery",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^paperline:examples$/ }, () => ({ path: "examples", namespace: "gallery" }));
    onLoad({ filter: /./, namespace: "gallery" }, () => ({
      contents: `export default ${JSON.stringify(galleryExamples())}`,
    }));
  },
};
