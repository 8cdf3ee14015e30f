import { Alert, Stack, Text } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { IconAlertCircle, IconAlertTriangle } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { consoleWordsOf, describeInConsole } from "../../../schemas/console-words.ts";
import { describeProblem, distinctProblems, type Problem, ProblemError } from "../../../schemas/problem.ts";
import { ProblemButton } from "./problem-button.tsx";

interface Props {
  problems: readonly Problem[] | undefined;
  /** The workflow that their buttons open. The editor needs none. */
  workflowId?: string | undefined;
  /** Set if they stand at their own setting, and so neither name it nor lead there. */
  isBeside?: boolean | undefined;
}

/** Each problem in the console's words, with the button that leads to where it is mended. */
export const ProblemList = ({ problems = [], workflowId, isBeside = false }: Props): ReactNode =>
  distinctProblems(problems).map((problem) => {
    const { place, cause, fix } = consoleWordsOf(problem, { isBeside });
    return (
      <Stack key={describeProblem(problem)} gap={6} align="flex-start" maw="100%">
        <Text size="sm" style={{ overflowWrap: "anywhere" }}>
          {place && <b>{place}: </b>}
          {`${cause} ${fix}`}
        </Text>
        {(!isBeside || problem.inConsole?.leadsTo) && (
          <ProblemButton problem={problem} workflowId={workflowId} />
        )}
      </Stack>
    );
  });

/** The same, in a coloured box. */
export function Problems({
  isWarning = false,
  children,
  ...list
}: Props & { isWarning?: boolean; children?: ReactNode }): ReactNode {
  if (!list.problems?.length) return null;
  return (
    <Alert
      color={isWarning ? "yellow" : "red"}
      icon={isWarning ? <IconAlertTriangle /> : <IconAlertCircle />}
    >
      <Stack gap="sm" align="flex-start" style={{ overflowWrap: "anywhere" }}>
        <ProblemList {...list} />
        {children}
      </Stack>
    </Alert>
  );
}

export const sayDone = (message: string): void => void notifications.show({ color: "green", message });

/** It stays until it is closed, since it says what to do. */
export const sayFailed = (error: Error): void =>
  void notifications.show({
    color: "red",
    message: error instanceof ProblemError ? describeInConsole(error.problems) : error.message,
    autoClose: false,
  });
