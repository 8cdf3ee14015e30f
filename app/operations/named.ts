import { faultAt, type Location, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import type { Reader } from "../core/ports/store.ts";
export const NO_SUCH_ENTRY = {
  cause: "The log has no entry with this id.",
  fix: "Copy the id from paperline log, with the same --dir.",
  inConsole: { fix: "Reload the page." },
};

/** The command line names an entry by its id, and the console by where its record is. */
export const atEntry = (place: string, entry: Entry | undefined): Location => ({
  place,
  inConsole: { place: entry?.origin ?? "" },
});

/** Throws if there is an obstacle to any of them. */
export async function namedEntries(
  store: Reader,
  ids: readonly string[],
  obstacleTo: (entry: Entry | undefined) => Omit<Problem, "place"> | undefined,
): Promise<Entry[]> {
  const unique = [...new Set(ids)];
  const entries = await store.getMany("generations", unique);
  const problems = unique.flatMap((place, index) => {
    const obstacle = obstacleTo(entries[index]);
    return obstacle ? faultAt(atEntry(place, entries[index]), obstacle) : [];
  });
  if (problems.length > 0) throw new ProblemError(problems);
  return entries as Entry[];
}
