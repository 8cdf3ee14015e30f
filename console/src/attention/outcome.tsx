import { Alert, Button, Group, Text } from "@mantine/core";
import { createContext, type ReactNode, useEffect, useRef } from "react";
import { ENTRY_ANSWERS } from "../log/words.tsx";
import { useAction } from "../shared/operations.ts";
import { sayFailed } from "../shared/problems.tsx";
import { counted } from "../shared/words.ts";

/** What the last button did. It stays, so that there is time to undo it. */
export interface Outcome {
  message: string;
  undo?: { of: "rejection" | "putAside"; ids: string[] } | undefined;
}

export const ShowOutcome = createContext<(outcome: Outcome | undefined) => void>(() => {});

export function OutcomeBar({
  outcome,
  onChange,
}: {
  outcome: Outcome;
  onChange(outcome: Outcome | undefined): void;
}): ReactNode {
  const reopen = useAction("undoRejection", ENTRY_ANSWERS);
  const bringBack = useAction("putAside", ENTRY_ANSWERS);
  const bar = useRef<HTMLDivElement>(null);
  // The button that was pressed has usually gone with its records.
  useEffect(() => void (outcome && bar.current?.focus()), [outcome]);

  async function takeBack({ of, ids }: NonNullable<Outcome["undo"]>): Promise<void> {
    const { changed } = await (of === "rejection"
      ? reopen.mutateAsync({ ids })
      : bringBack.mutateAsync({ ids, isAside: false }));
    const left = ids.length - changed.length;
    const others = left > 0 ? ` ${counted(left, "record")} had changed since, and stayed.` : "";
    onChange({ message: `Brought back ${counted(changed.length, "record")}.${others}` });
  }
  const { message, undo } = outcome;
  return (
    <Alert
      ref={bar}
      tabIndex={-1}
      role="status"
      color="green"
      py="sm"
      withCloseButton
      closeButtonLabel="Close"
      onClose={() => onChange(undefined)}
      style={{ outline: "none", scrollMarginTop: 72 }}
    >
      <Group gap="sm">
        <Text size="sm">{message}</Text>
        {undo && (
          <Button
            size="compact-sm"
            variant="default"
            loading={reopen.isPending || bringBack.isPending}
            onClick={() => takeBack(undo).catch(sayFailed)}
          >
            Undo
          </Button>
        )}
      </Group>
    </Alert>
  );
}
