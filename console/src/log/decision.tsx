import { Button, Group, Stack, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { Ruling } from "../../../app/operations/decide.ts";
import type { Decision } from "../../../schemas/stored.ts";
import { useAction } from "../shared/operations.ts";
import { sayDone, sayFailed } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { ReasonInput } from "./reason-input.tsx";
import { ENTRY_ANSWERS } from "./words.tsx";

interface Props {
  /** What the buttons say. With `asNew`, `yes` takes a change as a correction. */
  yes: string;
  asNew?: string | undefined;
  no: string;
  onDecide(ruling: Ruling): Promise<void>;
}

function DecisionForm({ yes, asNew, no, onDecide }: Props): ReactNode {
  const [reason, setReason] = useState("");
  const [pending, setPending] = useState<string>();
  useUnsaved(!!reason.trim());
  const button = (decision: Ruling["decision"], change?: Ruling["change"]) => ({
    loading: pending === `${decision} ${change}`,
    disabled: !!pending,
    onClick() {
      setPending(`${decision} ${change}`);
      void onDecide({ decision, reason, change })
        .then(() => setReason(""), sayFailed)
        .finally(() => setPending(undefined));
    },
  });
  return (
    <Stack gap="sm">
      <ReasonInput value={reason} onChange={setReason} />
      <Group gap="xs">
        <Button {...button("approve", asNew ? "correction" : undefined)}>{yes}</Button>
        {asNew && <Button {...button("approve", "new")}>{asNew}</Button>}
        <Button variant="default" {...button("reject", asNew ? "correction" : undefined)}>
          {no}
        </Button>
      </Group>
    </Stack>
  );
}

const CHOICES =
  "A correction keeps the earlier record's number and replaces its documents. A new record gets its own, and the earlier ones stay. Rejecting leaves everything as it is.";

export function EntryDecision({
  id,
  title,
  isHeld = false,
  isChange = false,
}: {
  id: string;
  title: string;
  isHeld?: boolean;
  isChange?: boolean;
}): ReactNode {
  const { mutateAsync } = useAction("decideEntries", ENTRY_ANSWERS);
  async function onDecide(ruling: Ruling): Promise<void> {
    await mutateAsync({ ids: [id], ...ruling });
    sayDone(`${ruling.decision === "reject" ? "Rejected" : isHeld ? "Released" : "Approved"} ${title}.`);
  }
  if (isChange) {
    return (
      <>
        <Text size="sm" c="dimmed">
          {CHOICES}
        </Text>
        <DecisionForm yes="It is a correction" asNew="It is a new record" no="Reject" onDecide={onDecide} />
      </>
    );
  }
  return <DecisionForm yes={isHeld ? "Release" : "Approve"} no="Reject" onDecide={onDecide} />;
}

export const decisionWord = (on: Decision["on"], outcome: Decision["outcome"]): string =>
  ({ approved: on === "approval" ? "Approved" : "Released", rejected: "Rejected", reopened: "Brought back" })[
    outcome
  ];

export function ReopenButton({ id }: { id: string }): ReactNode {
  const { mutateAsync, isPending } = useAction("undoRejection", ENTRY_ANSWERS);
  async function undo(): Promise<void> {
    const { changed } = await mutateAsync({ ids: [id] });
    if (changed.length > 0) sayDone("It waits for a decision again.");
    else sayFailed(new Error("Its row has changed since, so the rejection stays."));
  }
  return (
    <Button variant="default" loading={isPending} onClick={() => undo().catch(sayFailed)}>
      Undo the rejection
    </Button>
  );
}
