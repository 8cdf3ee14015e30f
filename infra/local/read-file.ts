import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import type { Disk, ReadFile } from "../../app/core/ports/files.ts";
import { mistake } from "../../schemas/problem.ts";
import { errorCode, isAbsence } from "../file-errors.ts";

const MAX_FILE_BYTES = 200 * 1024 * 1024;

export const readLocalFile: ReadFile = async (path) => {
  try {
    const found = await stat(path);
    if (found.isDirectory()) throw mistake(`${path} is a folder, not a file.`, "Name a file.");
    if (found.size > MAX_FILE_BYTES) {
      throw mistake(
        `${path} is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB.`,
        "Split it, or make it smaller.",
      );
    }
    return await readFile(path);
  } catch (error) {
    if (isAbsence(error)) throw mistake(`There is no file ${path}.`, "Check its name and folder.");
    if (!errorCode(error)) throw error;
    throw mistake(
      `${path} cannot be read (${errorCode(error)}).`,
      "Check its permissions, and close it in other programs.",
      { cause: `${path} cannot be read.` },
    );
  }
};

export const localDisk = (storedPath: Disk["storedPath"]): Disk => ({
  readFile: readLocalFile,
  exists: existsSync,
  storedPath,
});
