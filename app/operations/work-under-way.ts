import type { Problem } from "../../schemas/problem.ts";
import type { Entry, Step } from "../../schemas/stored.ts";
import { problemsOf } from "../core/failures.ts";
import { everyMatch } from "../core/paging.ts";
import { LeaseLost } from "../core/ports/memory.ts";
import { readied } from "../lifecycle/reclaim.ts";
import { borrowedMemory, type OpenDraft, openDrafts } from "./drafts.ts";
import { type HandoverPorts, isAtWork } from "./ports.ts";

/** It waits for time to pass, as for the former owner's quota or sign-in, and not for a person. */
const isPutOff = ({ state, until }: Step): boolean => state === "waiting" && until !== undefined;

const isSameClaim = (one: Step, other: Step): boolean =>
  (["kind", "task", "index", "starts"] as const).every((field) => one[field] === other[field]);

/** Settles the drafts in former owners' mailboxes, and makes due what need not wait any longer. */
export async function carryOver(
  ports: HandoverPorts,
  workflowId: string,
  owner: string,
): Promise<{ resumed: number; inDoubt: Problem[] }> {
  const inDoubt: Problem[] = [];
  let resumed = 0;
  for (const entry of await unfinished(ports, workflowId)) {
    const settled: Step[] = [];
    for (const draft of openDrafts(entry).filter(({ mailbox }) => mailbox !== owner)) {
      const doubt = await settle(ports, entry, draft);
      if (doubt) inDoubt.push(doubt);
      else settled.push(draft.step);
    }
    const isChosen = (step: Step): boolean => isPutOff(step) || settled.some((one) => isSameClaim(one, step));
    if (!Object.values(entry.steps).some(isChosen)) continue;
    await ports.store.transact(async (transaction) => {
      const stored = await transaction.get("generations", entry.id);
      if (stored && !stored.verdict)
        transaction.set("generations", entry.id, readied(stored, ports.clock.now(), isChosen));
    });
    resumed++;
  }
  return { resumed, inDoubt };
}

async function unfinished({ store }: HandoverPorts, workflowId: string): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  const pages = [
    everyMatch(store, "due", { where: { workflowId } }),
    everyMatch(store, "inStatus", { where: { status: "Error" } }),
  ];
  for (const matches of pages) {
    for await (const page of matches)
      for (const one of page) if (one.workflowId === workflowId && !one.verdict) entries.set(one.id, one);
  }
  return [...entries.values()];
}

async function settle(ports: HandoverPorts, { id }: Entry, draft: OpenDraft): Promise<Problem | undefined> {
  const { mailbox, step } = draft;
  const atWork = {
    place: id,
    cause: `A worker has its mail in hand, which was begun as ${mailbox}.`,
    fix: "If the entry ends as delivery unknown, run this transfer again.",
    inConsole: {
      place: "",
      cause: `A mail that was begun as ${mailbox} is on its way.`,
      fix: "If its entry ends as delivery unknown, transfer the workflow again.",
    },
  };
  if (isAtWork(ports, step)) return atWork;
  try {
    await (await ports.cleanupOf(mailbox)).settleMail(borrowedMemory(ports.store, id, draft));
    return undefined;
  } catch (error) {
    if (error instanceof LeaseLost) return atWork;
    return {
      place: id,
      cause: `Its mail was begun as ${mailbox}, whose mailbox does not tell whether it left. ${problemsOf(error)[0]?.cause}`,
      fix: "If the entry ends as delivery unknown, ask the recipient, and retry it by its id if nothing came.",
      inConsole: {
        place: "",
        cause: `A mail was begun as ${mailbox}, whose mailbox does not tell whether it left.`,
        fix: "If its entry ends as delivery unknown, ask the recipient, and send it again if nothing came.",
      },
    };
  }
}
