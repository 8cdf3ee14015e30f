import { fixAt, type Problem } from "../../../schemas/problem.ts";

/** Counts the records in which a comparison such as `Grade < 50` met a blank, and so was false. */
export class ComparedBlanks {
  readonly #entries = new Map<string, Set<string>>();

  /** `field` is as messages quote it. */
  note(field: string, entryId: string): void {
    this.#entries.set(field, (this.#entries.get(field) ?? new Set<string>()).add(entryId));
  }

  /** `isOfRun` leaves out the earlier revisions that records are compared with. */
  warnings(isOfRun: (entryId: string) => boolean): Problem[] {
    return [...this.#entries].flatMap(([field, ids]) => {
      const count = [...ids].filter(isOfRun).length;
      if (count === 0) return [];
      return {
        place: "",
        cause: `${field} is blank in ${count} ${count === 1 ? "record" : "records"}, where it is neither more nor less, so a test such as < or gt is false.`,
        fix: "If that is wrong, fill it in, test for a blank first, or list the field under required.",
        inConsole: {
          cause: `${field} is blank in ${count} ${count === 1 ? "record" : "records"}, where it is neither more nor less than anything.`,
          ...fixAt(
            "required",
            (label) =>
              `If that is wrong, fill it in, test for a blank first, or list the field under ${label}.`,
          ),
        },
      };
    });
  }
}
