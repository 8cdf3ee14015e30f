import type { Use } from "../../engine/language/findings.ts";
import type { Analysis } from "../../engine/language/index.ts";
import { quoteName } from "../../engine/language/names.ts";
import type { BeyondApi } from "../../engine/template/native.ts";
import { ASK_ADMIN, describeProblem, distinctProblems, type Problem } from "../../schemas/problem.ts";

/** Which engine a Google template gets. */
export interface EngineChoice {
  name: "native" | "office";
  /** What keeps it from the native engine. */
  reasons: readonly Problem[];
  /** What the template has that its mirror may lose. Undefined where that was not looked at. */
  mayLose: readonly string[] | undefined;
}

export const NO_PICTURE_HOST: Omit<Problem, "place"> = {
  cause: "Google takes a picture only from a web address, and there is no bucket to lend it from.",
  fix: "Set PAPERLINE_PICTURE_BUCKET, or run it in a deployment.",
  inConsole: ASK_ADMIN,
};

const isPicture = ({ kind }: Use): boolean => kind === "image" || kind === "qrcode";

/**
 * The innermost of the places that an export has and the API may not show: a drawing, a watermark, or a sheet's print
 * header and footer. What a place quotes is the author's own text.
 */
const nookOf = (place: string): string =>
  place
    .replace(/"[^"]*"/g, "")
    .match(/\b(?:text box|watermark|header|footer)\b/g)
    ?.at(-1) ?? "";

/** Why a Google template cannot be merged natively, going by its own analysis and its mirror's. */
export function nativeObstacles(native: Analysis, mirror: Analysis, hasPictureHost: boolean): Problem[] {
  const reached = new Set(native.uses.flatMap(({ name, place }) => [name, `${name} ${nookOf(place)}`]));
  const unreached = mirror.uses.filter(
    ({ name, place }) => !reached.has(nookOf(place) ? `${name} ${nookOf(place)}` : name),
  );
  const picture = hasPictureHost ? undefined : native.uses.find(isPicture);
  return distinctProblems([
    ...(native.obstacles ?? []),
    ...unreached.map(({ name, place }) => ({
      place,
      cause: `Google's API cannot reach the tag for ${quoteName(name)} there, as in a drawing or a sheet's footer.`,
      fix: "Move it into the text or a table.",
    })),
    ...(picture ? [{ place: picture.place, ...NO_PICTURE_HOST }] : []),
  ]);
}

/** Google described the template in a way that the native engine does not know. */
export const unreadable = ({ problems }: BeyondApi): EngineChoice => ({
  name: "office",
  reasons: problems.map((problem) => ({ ...problem, fix: "Please report this." })),
  mayLose: undefined,
});

/** What a person should know of a mirror. */
export function describeLosses({ mayLose }: EngineChoice): string {
  if (mayLose?.length)
    return `The export may lose or change its ${new Intl.ListFormat("en-GB").format(mayLose)}.`;
  return mayLose
    ? "Its layout may differ a little."
    : "The export may lose what only Google has, such as tabs, chips and some formulas.";
}

export const mirrorNote = (
  reason: Problem | undefined,
  describe: (problem: Problem) => string = describeProblem,
): string => `The template's Office export was merged in its place. ${reason ? describe(reason) : ""}`.trim();
