import { type Fault, fixAt, ProblemError } from "../../schemas/problem.ts";
import type { Typed } from "../../schemas/value.ts";

/** It is stored with every such value of a record, so it keeps no more than it must. */
export const ambiguous = ({ cause, fix }: Fault): Typed => ({ kind: "ambiguous", cause, fix });

const SET_LOCALE = fixAt("locale", (label) => `Set ${label}, which says how dates and numbers are read.`);

/** For computing with a value that reads two ways. */
export const ambiguityError = ({ cause, fix }: Fault, place = ""): ProblemError =>
  new ProblemError({ place, cause, fix, inConsole: SET_LOCALE });
