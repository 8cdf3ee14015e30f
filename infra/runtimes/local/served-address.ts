import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PRIVATE_FILE } from "../../local/private-folder.ts";
import { writeWhole } from "../../local/write-whole.ts";
import type { WorkingFolder } from "./working-folder.ts";

const fileIn = ({ hidden }: WorkingFolder): string => join(hidden, "console-address");

/** Tells every command in the folder where its console is. `url` has no secret. Gives what takes that back. */
export function noteServedAddress(folder: WorkingFolder, url: string): () => void {
  writeWhole(fileIn(folder), Buffer.from(`${process.pid} ${url}`), { flush: false, mode: PRIVATE_FILE });
  return () => {
    if (servedAddress(folder) === url) rmSync(fileIn(folder), { force: true });
  };
}

/** Of the console that serves this folder now, if one does. */
export function servedAddress(folder: WorkingFolder): string | undefined {
  try {
    const [pid, url] = readFileSync(fileIn(folder), "utf8").split(" ");
    // A server that was stopped by a signal has left its note behind. This throws if it has gone.
    process.kill(Number(pid), 0);
    return url;
  } catch {
    return undefined;
  }
}
