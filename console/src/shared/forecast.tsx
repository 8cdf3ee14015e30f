import { Badge, Group, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Forecast } from "../../../app/operations/forecast/changes.ts";
import { describeInConsole, plainOrigin } from "../../../schemas/console-words.ts";
import { ProblemList } from "./problems.tsx";
import { counted } from "./words.ts";

const ACTIONS = {
  held: { label: "Held", color: "yellow" },
  error: { label: "Fails", color: "red" },
  revised: { label: "Revised", color: "indigo" },
  new: { label: "New", color: "green" },
  unchanged: { label: "Unchanged", color: "gray" },
} as const;
const ORDER = Object.keys(ACTIONS) as (keyof typeof ACTIONS)[];

/** What would happen: the counts, and then each record, those that need a look first. */
export function ForecastView({
  forecast: { counts, mails, replaced, approval, changes },
}: {
  forecast: Forecast;
}): ReactNode {
  const unlisted = counts.new + counts.revised + counts.held + counts.error - changes.length;
  return (
    <Stack gap="sm">
      <Group gap="xs">
        {ORDER.filter((action) => counts[action] > 0).map((action) => (
          <Badge key={action} color={ACTIONS[action].color}>
            {counts[action].toLocaleString()} {action === "error" ? "failing" : action}
          </Badge>
        ))}
      </Group>
      {approval && (
        <Text size="sm" fw={560} style={{ overflowWrap: "anywhere" }}>
          {approval}
        </Text>
      )}
      <Text size="sm" fw={560}>
        {mails === 0
          ? approval
            ? "Until then nobody else is emailed"
            : "Nobody is emailed"
          : `Email goes to ${counted(mails, "recipient")}`}
        , and{" "}
        {replaced === 0
          ? "no file is replaced."
          : `${counted(replaced, "file")} ${replaced === 1 ? "is" : "are"} replaced. The log keeps the earlier ones.`}
      </Text>
      {changes.length > 0 && (
        <Stack
          component="ul"
          gap="xs"
          p={0}
          m={0}
          mah={280}
          tabIndex={0}
          aria-label="Records"
          style={{ overflowY: "auto", listStyle: "none" }}
        >
          {ORDER.flatMap((action) => changes.filter((change) => change.action === action)).map(
            ({
              origin,
              label,
              action,
              fields,
              recipients,
              approval: request,
              replaces,
              problems,
              workflowId,
            }) => (
              <li key={`${action} ${origin}`}>
                <Text size="sm">
                  <b>{ACTIONS[action].label}:</b>{" "}
                  {label ? `${label} (${plainOrigin(origin)})` : plainOrigin(origin)}
                </Text>
                <Text size="sm" c="dimmed">
                  {[
                    fields.length > 0 && `Changed: ${fields.join(", ")}.`,
                    action !== "error" && describeInConsole(problems ?? []).replace(/^Held: /, ""),
                    recipients.length > 0 && `Email to ${recipients.join(", ")}.`,
                    request && `Asks ${request.approver} for approval.`,
                    !!request?.recipients.length &&
                      `Once approved, it goes to ${request.recipients.join(", ")}.`,
                    replaces.length > 0 &&
                      `Replaces ${replaces.map((path) => path.split("/").at(-1)).join(", ")}.`,
                  ]
                    .filter(Boolean)
                    .join(" ")}
                </Text>
                {action === "error" && <ProblemList problems={problems} workflowId={workflowId} />}
              </li>
            ),
          )}
          {unlisted > 0 && (
            <Text component="li" size="sm" c="dimmed">
              And {unlisted.toLocaleString()} more.
            </Text>
          )}
        </Stack>
      )}
    </Stack>
  );
}
