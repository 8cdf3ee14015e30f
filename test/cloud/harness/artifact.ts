import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildArtifact } from "../../../scripts/functions/artifact.ts";
import { INSTALLED } from "../../../scripts/functions/manifest.ts";
import { ROOT } from "../../../scripts/setup/commands.mjs";

export type Artifact = Awaited<ReturnType<typeof scratchArtifact>>;

/** A fresh build outside the checkout, where only the packages that it declares can be found. */
export async function scratchArtifact() {
  const parent = mkdtempSync(join(tmpdir(), "paperline-functions-"));
  for (const name of INSTALLED) {
    const link = join(parent, "node_modules", name);
    mkdirSync(join(link, ".."), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
  const folder = join(parent, "functions");
  const remove = async () => rmSync(parent, { recursive: true, force: true });
  try {
    return { folder, metafiles: await buildArtifact(folder), stop: remove };
  } catch (error) {
    await remove();
    throw error;
  }
}
