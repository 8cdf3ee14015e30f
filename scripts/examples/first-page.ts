import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const workflowOf = (example: string): string => join(ROOT, "examples", example, "workflow.yaml");

/** Runs an example, and draws the first of its PDFs that is named like `file`. Needs LibreOffice and pdftoppm. */
export function firstPage(example: string, file: RegExp): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "paperline-picture-"));
  try {
    const paperline = (...words: string[]): string =>
      String(
        spawnSync(process.execPath, ["--import", "tsx", "cli/main.ts", ...words, "--dir", folder], {
          cwd: ROOT,
        }).stdout,
      );
    paperline("run", workflowOf(example));
    const [awaited] = /\b[0-9a-f]{20}\b/.exec(paperline("log", "--status", "Waiting", "--json")) ?? [];
    if (awaited) paperline("approve", awaited);
    const documents = join(folder, "documents");
    const names = readdirSync(documents, { recursive: true, encoding: "utf8" });
    const pdf = names.sort().find((name) => file.test(name));
    if (!pdf) throw new Error(`The ${example} example made no file like ${file}`);
    // Smoothing would draw a seam between shaded cells; scaling down smooths instead.
    const options = ["-png", "-r", "360", "-aaVector", "no", "-singlefile"];
    return execFileSync("pdftoppm", [...options, join(documents, pdf)], {
      maxBuffer: 1e8,
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
