import { Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Cause } from "../../../app/console/attention/summary.ts";
import { ProblemList } from "../shared/problems.tsx";
import { LOOKS } from "./kinds.ts";

/** Why a cause's records are in trouble, and what would help. */
export function Reason({
  cause: { kind, problems, isExample, names, workflows },
}: {
  cause: Cause;
}): ReactNode {
  const { advice } = LOOKS[kind];
  if (advice) return <Text size="sm">{advice}</Text>;
  return (
    <>
      {isExample && (
        <Text size="xs" c="dimmed" mb={-8}>
          For example, {names[0]}:
        </Text>
      )}
      <ProblemList problems={problems} workflowId={workflows.length === 1 ? workflows[0]?.id : undefined} />
    </>
  );
}
