import { type Advice, fixAt } from "../../schemas/problem.ts";

const DRIVE = "drive:";

/** How a loaded workflow names a file or folder in Drive, where it would otherwise have a path. */
export const drivePlace = (id: string): string => DRIVE + id;

export const driveIdOf = (place: string | undefined): string | undefined =>
  place?.startsWith(DRIVE) ? place.slice(DRIVE.length) : undefined;

export const NEEDS_DRIVE: Advice = {
  fix: "Give the document a Drive folder as its destination.",
  inConsole: fixAt("documents.*.destination", (label) => `Choose a Drive folder under ${label}.`),
};
