import type { Entry } from "../../../schemas/stored.ts";
import type { World } from "../machine/world.ts";
import { NOTE } from "../scenario/respondents.ts";
import { watchClaims } from "./claims.ts";

interface Routing {
  day: string;
  outcome: "admitted" | "refused";
  /** Whether no earlier revision of the record was admitted. */
  isFirst: boolean;
}

/** Notes what no later look at the store can tell: whose values an entry froze, when it was routed, and what was stored on the way. */
export function watchCommits(world: World) {
  const notes = new Map<string, string | undefined>();
  const routings = new Map<string, Routing>();
  const admitted = new Set<string>();
  const claims = watchClaims(world);
  const holdingAnswers = new Set<string>();
  /** For each time that a mail waited for Paperline's count, how many others had been attempted. */
  const mailWaits: number[] = [];

  function noteRouting({ id, markerId, held, verdict, documents }: Entry, at: number) {
    const isRefused = held?.kind === "limit" || !!verdict?.message.startsWith("Free limit");
    if (!routings.has(id) && (isRefused || documents.length > 0)) {
      const day = new Date(at).toISOString().slice(0, 10);
      routings.set(id, {
        day,
        outcome: isRefused ? "refused" : "admitted",
        isFirst: !admitted.has(markerId),
      });
    }
    if (documents.length > 0) admitted.add(markerId);
  }

  world.onCommit = (writes, startedAt) => {
    for (const { collection, json } of writes) {
      if (!json) continue;
      if (collection === "records") notes.set(JSON.parse(json).id, NOTE.exec(json)?.[0]);
      else if (/\bsecret\b/i.test(json)) holdingAnswers.add(collection);
      if (collection !== "generations") continue;
      const generation = JSON.parse(json);
      noteRouting(generation, startedAt);
      claims.note(generation);
      if (generation.message.includes("in 24 hours")) mailWaits.push(claims.mailsBegun() - 1);
    }
  };

  return { notes, routings, holdingAnswers, mailWaits, historyOf: claims.historyOf };
}
