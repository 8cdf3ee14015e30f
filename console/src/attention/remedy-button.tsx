import { Button, Group, Modal, Stack, Text } from "@mantine/core";
import { type ReactNode, use, useRef, useState } from "react";
import { ReasonInput } from "../log/reason-input.tsx";
import { sayNotes } from "../log/retry-button.tsx";
import { sayFailed } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { counted } from "../shared/words.ts";
import { namesOf } from "./kinds.ts";
import { type Outcome, ShowOutcome } from "./outcome.tsx";

/** The records that a button is for. */
export interface Choice {
  ids: string[];
  /** The first few. */
  names: string[];
  /** Follows a verb: "all 12", "3 ticked". Empty for a lone record. */
  words: string;
}

export interface Remedy {
  label(words: string): string;
  /** Says what was done to so many records. */
  done(records: string): string;
  /** Set if it asks first: what will happen, and the button that says yes. */
  question?: { text: string; yes: string; takesReason?: boolean };
  undo?: NonNullable<Outcome["undo"]>["of"];
  isMain?: boolean;
  act(ids: string[], reason: string): Promise<{ changed: string[]; notes?: string[] }>;
}

export function RemedyButton({ remedy, choice }: { remedy: Remedy; choice: Choice }): ReactNode {
  const { label, done, question, undo, isMain, act } = remedy;
  const show = use(ShowOutcome);
  // The answer is for those that the question named, whatever comes in while it is open.
  const [asked, setAsked] = useState<Choice>();
  const [reason, setReason] = useState("");
  const [isBusy, setBusy] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const guard = useUnsaved(!!asked && !!reason.trim());

  async function apply({ ids }: Choice): Promise<void> {
    const { changed, notes = [] } = await act(ids, reason);
    const left = ids.length - changed.length;
    setAsked(undefined);
    setReason("");
    sayNotes(notes);
    show({
      message: `${done(counted(changed.length, "record"))}${left > 0 ? ` Left alone: ${counted(left, "record")} that had moved on.` : ""}`,
      undo: undo && changed.length > 0 ? { of: undo, ids: changed } : undefined,
    });
  }
  function start(chosen: Choice): void {
    setBusy(true);
    void apply(chosen)
      .catch(sayFailed)
      .finally(() => setBusy(false));
  }
  const cancel = (): void =>
    guard(() => {
      setAsked(undefined);
      setReason("");
      button.current?.focus();
    });
  const text = label(choice.words).replace(/ +/g, " ").trim();
  return (
    <>
      <Button
        ref={button}
        size="xs"
        variant={isMain ? "filled" : "default"}
        loading={isBusy && !question}
        onClick={() => (question ? setAsked(choice) : start(choice))}
      >
        {question ? `${text}…` : text}
      </Button>
      {question && asked && (
        <Modal opened onClose={cancel} title={`${question.yes}: ${counted(asked.ids.length, "record")}`}>
          <Stack>
            <Text size="sm" fw={560} style={{ overflowWrap: "anywhere" }}>
              {namesOf(asked.names, asked.ids.length)}
            </Text>
            <Text size="sm">{question.text}</Text>
            {question.takesReason && <ReasonInput value={reason} onChange={setReason} />}
            <Group justify="flex-end" gap="xs">
              <Button variant="default" onClick={cancel}>
                Cancel
              </Button>
              <Button loading={isBusy} onClick={() => start(asked)}>
                {question.yes}
              </Button>
            </Group>
          </Stack>
        </Modal>
      )}
    </>
  );
}
