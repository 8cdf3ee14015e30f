import { Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Cause } from "../../../app/console/attention/summary.ts";
import { ProblemList } from "../shared/problems.tsx";
import { CorrectionAdvice } from "./correction.tsx";
import { LOOKS } from "./kinds.ts";

/** Why a cause's records are in trouble, and what would help. */
export function Reason({ cause }: { cause: Cause }): ReactNode {
  const { kind, problems, isExample, names, workflows, correction } = cause;
  // A setting's button would lead away from the row that is at fault.
  const workflowId = workflows.length === 1 && !correction ? workflows[0]?.id : undefined;
  const { advice } = LOOKS[kind];
  if (advice) return <Text size="sm">{advice}</Text>;
  return (
    <>
      {isExample && (
        <Text size="xs" c="dimmed" mb={-8}>
          For example, {names[0]}:
        </Text>
      )}
      <ProblemList problems={problems} workflowId={workflowId} />
      <CorrectionAdvice cause={cause} />
    </>
  );
}
