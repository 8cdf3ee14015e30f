import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "esbuild";
import { FOR_NODE, REQUIRE } from "./bundling.mjs";
import { noticesOf } from "./notices.mjs";

/** Nearly every command loads these, and finding a package's modules takes longer than running them. */
const JOINED =
  /^(big\.js|cli-progress|commander|csv-parse|fastest-levenshtein|lru-cache|luxon|p-limit|p-retry|sharp|yaml|zod)(\/|$)/;

/** With all that they import, these are what nearly every run loads. */
const COMMON = ["cli/commands/run.js", "app/sources/file/open.js", "engine/ooxml/reader.js"];

/**
 * esbuild makes a chunk for each set of lazy imports that share a module, which gives a run some 170 files. So every
 * lazy import of our own goes through a module that imports all that is common, which then stays in one chunk.
 */
const withCommonChunk = (dist) => ({
  name: "common-chunk",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path, kind, importer, resolveDir }) =>
      kind === "dynamic-import" && importer.startsWith(dist)
        ? { path: relative(dist, join(resolveDir, path)), namespace: "lazy" }
        : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => {
      const quoted = (module) => JSON.stringify(join(dist, module));
      const imports = COMMON.map((module) => `import ${quoted(module)};`).join("");
      return { contents: `${imports} export * from ${quoted(path)};`, resolveDir: dist };
    });
  },
});

/**
 * Node 20 gives an object that starts with a spread a hidden class of its own for each key that it then gains, which
 * takes ten times as long and defeats every inline cache after it. Spreading nothing first means the same.
 */
const withQuickSpreads = (code) => code.replace(/\{(\s*)\.\.\.(?=[\w$({])(?![\w$]+\s*\})/g, "{$1...null,...");

/**
 * Joins the modules of the command, since finding and linking hundreds of them takes longer than a small run. Lazy
 * imports stay lazy, in chunks beside it, and other packages stay where npm puts them.
 */
export async function buildCommand(dist, command) {
  const outdir = join(command, "..");
  const fromChunk = (path) => relative(outdir, path).split(sep).join("/");
  const inPlace = {
    name: "in-place",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\/vendor\// }, ({ path, resolveDir }) => ({
        path: fromChunk(join(resolveDir, path)),
        external: true,
      }));
      onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) =>
        kind !== "entry-point" && importer.startsWith(dist) && !JOINED.test(path)
          ? { path, external: true }
          : undefined,
      );
      // Its binaries stay where npm put them.
      onLoad({ filter: /node_modules.sharp.dist.*\.mjs$/ }, ({ path }) => ({
        contents: readFileSync(path, "utf8").replaceAll("import.meta.url", 'import.meta.resolve("sharp")'),
      }));
      // A module finds its files from where it stands in `dist`.
      onLoad({ filter: /\.js$/ }, ({ path }) =>
        !path.startsWith(dist)
          ? undefined
          : {
              contents: readFileSync(path, "utf8")
                .replaceAll(
                  "import.meta.url",
                  `new URL(${JSON.stringify(fromChunk(path))}, import.meta.url).href`,
                )
                // In this form, what is not used of it is left out, such as its 50 languages.
                .replace('import { z } from "zod"', 'import * as z from "zod"'),
            },
      );
    },
  };
  const { metafile, outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: [command],
    outdir,
    allowOverwrite: true,
    splitting: true,
    format: "esm",
    banner: { js: REQUIRE },
    metafile: true,
    write: false,
    chunkNames: "chunk-[hash]",
    plugins: [inPlace, withCommonChunk(dist)],
  });
  for (const { path, text } of outputFiles) writeFileSync(path, withQuickSpreads(text));
  writeFileSync(join(outdir, "licences.txt"), noticesOf(metafile));
}
