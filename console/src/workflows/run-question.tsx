import { Button, Checkbox, Radio, Stack, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { Outputs } from "../../../app/console/workflows/contract.ts";
import { ForecastView } from "../shared/forecast.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { counted } from "../shared/words.ts";
import { Ask } from "./dialogs.tsx";
import { useEditing } from "./draft/editing.ts";
import { asText } from "./draft/settings.ts";
import type { Attempt } from "./use-saving.ts";

const ANSWERS = {
  plain: { acceptsChanges: false, asNew: false },
  corrections: { acceptsChanges: true, asNew: false },
  batch: { acceptsChanges: false, asNew: true },
  earlier: { backfill: true },
};

type Forecast = NonNullable<Outputs["forecastDraft"]>;

const SAME_FILE = "Check that this is the new file, and not the last one.";

const Outlook = ({ forecast }: { forecast: Forecast }): ReactNode => (
  <>
    {forecast.doubt && (
      <Problems problems={[{ place: "", cause: forecast.doubt, fix: SAME_FILE }]} isWarning />
    )}
    <ForecastView forecast={forecast} />
  </>
);

interface Props {
  attempt: Attempt;
  /** What that would do. */
  forecast: Forecast;
  isSwitchingOn: boolean;
  onClose(): void;
  onConfirm(attempt: Attempt): void;
}

/** The question before anything goes out. The forecast follows the answer. */
export function RunQuestion({ attempt, forecast, isSwitchingOn, onClose, onConfirm }: Props): ReactNode {
  const { sourceKind, get } = useEditing();
  const [choice, setChoice] = useState<keyof typeof ANSWERS>("plain");
  const answered = choice === "plain" ? attempt : { ...attempt, ...ANSWERS[choice] };
  const other = useAnswer("forecastDraft", answered, {
    enabled: choice !== "plain",
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const { held, revised, unchanged } = forecast.counts;
  const mayBeBatch = sourceKind === "file" && !attempt.asNew && held + revised + unchanged > 0;
  const mailer = get(["mailer"]) ?? "auto";
  const setup = useAnswer("mailSetup", {}).data;
  const hasNoWay = mailer === "auto" && setup?.way === "outbox" && sourceKind === "file";
  const isOnlySaved = !setup?.isFixed && (mailer === "outbox" || hasNoWay);
  const word = asText(get(["source", "runWhen"])) || "Ready";
  const [title, confirm] = attempt.asNew
    ? ["Start this batch?", "Start the batch"]
    : isSwitchingOn
      ? ["Switch this workflow on?", "Switch on"]
      : ["Save, and run this?", "Save and run"];

  return (
    <Ask
      title={title}
      onClose={onClose}
      actions={
        <Button disabled={choice !== "plain" && !other.data} onClick={() => onConfirm(answered)}>
          {confirm}
        </Button>
      }
    >
      {mayBeBatch && (
        <Radio.Group
          label="What is this file?"
          value={choice}
          onChange={(value) => setChoice(value as typeof choice)}
        >
          <Stack gap="xs" mt="xs">
            <Radio
              value="plain"
              label="The same list, brought up to date"
              description={held > 0 && "Changes in doubt wait in the log, for you to decide one by one."}
            />
            {held > 0 && (
              <Radio
                value="corrections"
                label="The same list, and every change is a correction"
                description="They keep their numbers, and replace their documents."
              />
            )}
            <Radio
              value="batch"
              label="A new batch, such as next term's"
              description="Every row is a new record, and earlier documents stay."
            />
          </Stack>
        </Radio.Group>
      )}
      {isSwitchingOn && forecast.earlier > 0 && sourceKind === "sheet" && (
        <Checkbox
          label={`Also run the ${counted(forecast.earlier, "row")} ${get(["source", "autocrat"]) ? "that Autocrat left to do" : "from before"}`}
          description="Otherwise only new rows run, until you choose “Run earlier rows”."
          checked={choice === "earlier"}
          onChange={({ target }) => setChoice(target.checked ? "earlier" : "plain")}
        />
      )}
      {choice === "plain" ? (
        <Outlook forecast={forecast} />
      ) : (
        <Loaded answer={other}>{(found) => found && <Outlook forecast={found} />}</Loaded>
      )}
      <Text size="sm" c="dimmed">
        {sourceKind === "sheet" &&
          `From now on, ${word === "empty" ? "every new row" : `every row that is marked “${word}”`} runs. `}
        {attempt.asNew && isSwitchingOn && "The workflow is switched on. "}
        This happens {get(["schedule"]) ? "at the next scheduled time" : "straight away"}.{" "}
        {isOnlySaved
          ? "No way to send email is set up, so emails are only saved."
          : "Emails cannot be called back."}
      </Text>
    </Ask>
  );
}
