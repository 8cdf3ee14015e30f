import { fixAt, type Problem } from "../../schemas/problem.ts";

export const NO_SLIDE_LEFT: Problem = {
  place: "",
  cause: "With these values every slide is hidden, and a presentation needs at least one.",
  fix: "Add a slide outside all blocks, or give the document a `when` so that it is not made then.",
  inConsole: fixAt(
    "documents.*.when",
    (label) => `Add a slide outside all blocks, or add a rule under ${label} so that it is not made then.`,
  ),
};
