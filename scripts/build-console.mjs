import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { gallery } from "./gallery.mjs";
import { noticesOf } from "./notices.mjs";
import { ROOT } from "./setup/commands.mjs";

const ENTRY = "console/src/main.tsx";

/** The browser lists the template formats and never reads a template, so their readers stay out. */
const withoutReaders = {
  name: "without-readers",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\.ts$/ }, ({ kind, importer }) =>
      kind === "dynamic-import" && importer.startsWith(join(ROOT, "engine")) ? { external: true } : undefined,
    ),
};

/** Bundles the browser app into one flat folder, with everything that it loads. */
export async function buildConsole(folder) {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [ENTRY],
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    minify: true,
    publicPath: "/assets",
    entryNames: "[name]-[hash]",
    loader: { ".woff2": "file", ".webp": "file", ".svg": "dataurl" },
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: [withoutReaders, gallery],
    metafile: true,
    logLevel: "error",
  });
  const [script, { cssBundle }] = Object.entries(metafile.outputs).find(
    ([, one]) => one.entryPoint === ENTRY,
  );
  const source = (name) => readFileSync(join(ROOT, "console", name), "utf8");
  const page = source("index.html")
    .replace("main.js", basename(script))
    .replace("main.css", basename(cssBundle))
    .replace("/assets/icon.svg", `data:image/svg+xml,${encodeURIComponent(source("src/shell/icon.svg"))}`);
  writeFileSync(join(folder, "index.html"), page);
  writeFileSync(join(folder, "licences.txt"), noticesOf(metafile));
}
