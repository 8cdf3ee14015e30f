import { Button, Text } from "@mantine/core";
import { IconExternalLink } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Cause } from "../../../app/console/attention/summary.ts";
import type { SettingState } from "../shared/problem-button.tsx";
import { counted } from "../shared/words.ts";

/** Which rows are at fault, and what to do with them. */
export function CorrectionAdvice({ cause: { correction, count } }: { cause: Cause }): ReactNode {
  if (!correction) return null;
  const { source, origins } = correction;
  // A response's origin is an id, and the card has its name.
  if (source === "form")
    return (
      <Text size="sm">
        Have {count === 1 ? "the response" : "these responses"} edited. Paperline then runs{" "}
        {count === 1 ? "it" : "them"} again.
      </Text>
    );
  const more = count > origins.length ? ` and ${counted(count - origins.length, "other")}` : "";
  return (
    <Text size="sm">
      Correct <b>{origins.join("; ")}</b>
      {more}.{" "}
      {source === "file"
        ? "Then upload the file again, and save."
        : `Then mark ${count === 1 ? "it" : "them"} to run again in the status column.`}
    </Text>
  );
}

export function CorrectionButton({ cause: { correction, workflows } }: { cause: Cause }): ReactNode {
  if (correction?.link)
    return (
      <Button
        component="a"
        href={correction.link}
        target="_blank"
        rel="noreferrer"
        size="xs"
        rightSection={<IconExternalLink size={14} />}
      >
        {correction.source === "form" ? "Open the responses" : "Open the sheet"}
      </Button>
    );
  return (
    correction?.source === "file" && (
      <Button
        component={Link}
        to={`/workflows/${workflows[0]?.id}`}
        state={{ setting: ["source", "file"] } satisfies SettingState}
        size="xs"
      >
        Upload the corrected file
      </Button>
    )
  );
}
