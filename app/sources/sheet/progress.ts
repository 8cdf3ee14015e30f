import type { Entry, Marker } from "../../../schemas/stored.ts";
import { idOf } from "../../core/hash.ts";
import { batchesOf } from "../../core/paging.ts";
import type { Reader } from "../../core/ports/store.ts";
import { currentIdOf } from "../../intake/known.ts";

/** How far a row's record has come. The entries are absent once they have expired. */
export interface Progress {
  marker: Marker;
  /** Its group's marker, or else its own. */
  record: Marker;
  latest: Entry | undefined;
  /** The last that was meant to run, which is not the latest when an edit was skipped. */
  filing: Entry | undefined;
}

export const markerIdOf = (workflowId: string, rowId: string): string => idOf(workflowId, "row", rowId);

/** Short, since a whole ledger must fit into one transaction. */
export const shortRecordId = (markerId: string): string => markerId.slice(0, 12);

const latestId = ({ id, revision }: Marker): string => idOf(id, revision);

/** Reads each entry once, so that a pass comes to an end while the pipeline moves on. */
export class ProgressReader {
  readonly #store: Pick<Reader, "getMany">;
  readonly #workflowId: string;
  readonly #entries = new Map<string, Entry | undefined>();

  constructor(store: Pick<Reader, "getMany">, workflowId: string) {
    this.#store = store;
    this.#workflowId = workflowId;
  }

  /** By row id, for those that have been taken in. */
  async read(rowIds: readonly string[]): Promise<Map<string, Progress>> {
    const markers = await this.#markers(rowIds.map((id) => markerIdOf(this.#workflowId, id)));
    const groups = await this.#markers([...markers.values()].flatMap(({ group }) => group?.id ?? []));
    const records = [...markers.values(), ...groups.values()].filter(({ group }) => !group);
    for (const batch of batchesOf(records))
      await this.#load(
        batch.flatMap((record) => [latestId(record), currentIdOf(record), record.generationId]),
      );
    const found = new Map<string, Progress>();
    for (const id of rowIds) {
      const marker = markers.get(markerIdOf(this.#workflowId, id));
      if (!marker) continue;
      const record = groups.get(marker.group?.id ?? "") ?? marker;
      const [own, current, filing] = [latestId(record), currentIdOf(record), record.generationId].map((one) =>
        this.#entries.get(one),
      );
      // A request that brought nothing new has no entry, and a remake has no revision.
      found.set(id, { marker, record, latest: own && own.replacedBy === undefined ? own : current, filing });
    }
    return found;
  }

  async #markers(ids: readonly string[]): Promise<Map<string, Marker>> {
    const found = new Map<string, Marker>();
    for (const batch of batchesOf(new Set(ids))) {
      for (const marker of await this.#store.getMany("markers", batch))
        if (marker) found.set(marker.id, marker);
    }
    return found;
  }

  async #load(ids: readonly string[]): Promise<void> {
    const unread = [...new Set(ids)].filter((id) => !this.#entries.has(id));
    if (unread.length === 0) return;
    const entries = await this.#store.getMany("generations", unread);
    for (const [index, id] of unread.entries()) this.#entries.set(id, entries[index]);
  }
}

/** Undefined where the store does not know: a revision that has filed nothing leaves the last one's files. */
export function linkOf({ filing }: Progress, documentId: string): string | undefined {
  const files = filing?.documents.find(({ id }) => id === documentId)?.files.filter(({ link }) => link) ?? [];
  const file = files.find(({ format }) => format === "pdf") ?? files[0];
  const isWholeStory =
    filing && !filing.erasedAt && (filing.status === "Success" || filing.previousId === undefined);
  return file?.link ?? (isWholeStory ? "" : undefined);
}
