import { Button } from "@mantine/core";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Kind } from "../../../app/console/attention/causes.ts";
import type { Cause } from "../../../app/console/attention/summary.ts";
import type { Ruling } from "../../../app/operations/decide.ts";
import { ENTRY_ANSWERS } from "../log/words.tsx";
import { useAction, useAnswer } from "../shared/operations.ts";
import { CorrectionButton } from "./correction.tsx";
import { type Choice, type Remedy, RemedyButton } from "./remedy-button.tsx";

function useRemedies(): Record<Kind, Remedy[]> {
  const retrying = useAction("retryEntries", ENTRY_ANSWERS).mutateAsync;
  const deciding = useAction("decideHeld", ENTRY_ANSWERS).mutateAsync;
  const sending = useAction("sendSavedEntries", ENTRY_ANSWERS).mutateAsync;
  const marking = useAction("putAside", ENTRY_ANSWERS).mutateAsync;
  const decide =
    (ruling: Ruling): Remedy["act"] =>
    (ids, reason) =>
      deciding({ ids, reason, ...ruling });

  const retry: Remedy = {
    label: (words) => `Retry ${words}`,
    done: (records) => `Retried ${records}.`,
    isMain: true,
    act: (ids) => retrying({ ids }),
  };
  const sendAgain: Remedy = {
    label: (words) => `Send ${words} again`,
    done: (records) => `Sending again for ${records}.`,
    question: { text: "Whoever did get the email will get it twice.", yes: "Send again" },
    act: (ids) => retrying({ ids, sendsAgain: true }),
  };
  const send: Remedy = {
    label: (words) => `Send ${words}`,
    done: (records) => `Sending the emails of ${records}.`,
    question: {
      text: "The emails go to their recipients now, each once. They cannot be called back.",
      yes: "Send",
    },
    isMain: true,
    act: (ids) => sending({ ids }),
  };
  const putAside: Remedy = {
    label: (words) => `Put ${words} aside`,
    done: (records) => `Put ${records} aside.`,
    undo: "putAside",
    act: (ids) => marking({ ids, isAside: true }),
  };
  const bringBack: Remedy = {
    label: (words) => `Bring ${words} back`,
    done: (records) => `Brought back ${records}.`,
    act: (ids) => marking({ ids, isAside: false }),
  };
  const release: Remedy = {
    label: (words) => `Release ${words}`,
    done: (records) => `Released ${records}.`,
    question: { text: "Their documents are made, and their emails sent.", yes: "Release", takesReason: true },
    act: decide({ decision: "approve" }),
  };
  const reject = (change?: Ruling["change"]): Remedy => ({
    label: (words) => `Reject ${words}`,
    done: (records) => `Rejected ${records}.`,
    question: { text: "Nothing is made or sent. You can undo this.", yes: "Reject", takesReason: true },
    undo: "rejection",
    act: decide({ decision: "reject", change }),
  });
  const accept = (change: Ruling["change"], as: string, text: string): Remedy => ({
    label: (words) => `Take ${words} as ${as}`,
    done: (records) => `Took ${records} as ${as}.`,
    question: { text, yes: `Take as ${as}`, takesReason: true },
    act: decide({ decision: "approve", change }),
  });

  return {
    approval: [],
    doubt: [sendAgain, putAside],
    failed: [retry, putAside],
    faulty: [putAside],
    orphaned: [putAside],
    waiting: [retry],
    change: [
      accept(
        "correction",
        "corrected",
        "Each keeps the earlier record's number, and replaces its documents.",
      ),
      accept("new", "new", "Each gets its own number, documents and emails. The earlier ones stay."),
      reject("correction"),
    ],
    held: [release, reject()],
    saved: [send, putAside],
    awaited: [],
    aside: [bringBack],
  };
}

/** The buttons that resolve a cause, for the chosen ones of its records. */
export function Remedies({ cause, choice }: { cause: Cause; choice: Choice }): ReactNode {
  const { kind, problems, workflows, correction } = cause;
  // Retrying helps a wrong answer only after a change to the workflow.
  const remedies = useRemedies()[kind].map((remedy) => (correction ? { ...remedy, isMain: false } : remedy));
  const setup = useAnswer("mailSetup", {}).data;
  // A problem that knows its setting has its own button.
  const opensWorkflow =
    (kind === "failed" || kind === "faulty") && (!!correction || !problems.some(({ setting }) => setting));
  const hasNoWayOut = kind === "saved" && setup?.way === "outbox" && !setup.isFixed;
  return (
    <>
      <CorrectionButton cause={cause} />
      {hasNoWayOut && (
        <Button component={Link} to="/account" size="xs">
          Set up email
        </Button>
      )}
      {remedies.slice(hasNoWayOut ? 1 : 0).map((remedy) => (
        <RemedyButton key={remedy.label("")} remedy={remedy} choice={choice} />
      ))}
      {opensWorkflow && (
        <Button component={Link} to={`/workflows/${workflows[0]?.id}`} size="xs" variant="default">
          Open the workflow
        </Button>
      )}
    </>
  );
}

/** One click takes only so many. */
export const wordsFor = (ids: readonly string[], count: number, all = "all"): string =>
  count === 1 ? "" : `${ids.length < count ? "the first" : all} ${ids.length.toLocaleString()}`;
