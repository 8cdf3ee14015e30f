import { Button, Divider, Stack, Text } from "@mantine/core";
import { IconCircleCheck, IconPlugConnectedX } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { Empty } from "../shared/empty.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { type Output, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { ProblemList } from "../shared/problems.tsx";
import { CauseCard, NeedCard } from "./cause-card.tsx";
import { LOOKS } from "./kinds.ts";

type Attention = Output<"attention">;

const Stopped = ({ id, name, problems }: Attention["stopped"][number]): ReactNode => (
  <NeedCard
    Icon={IconPlugConnectedX}
    color="red"
    title={`${name} takes nothing in`}
    facts="New responses and rows run once this is mended."
  >
    <ProblemList problems={problems} workflowId={id} />
    <Button component={Link} to={`/workflows/${id}`} size="xs" w="fit-content" mt={4}>
      Open the workflow
    </Button>
  </NeedCard>
);

function Cards({ stopped, causes, hasMore }: Attention): ReactNode {
  const [own, quiet] = [false, true].map((isQuiet) =>
    causes
      .filter(({ kind }) => !!LOOKS[kind].isQuiet === isQuiet)
      .map((cause) => <CauseCard key={cause.id} cause={cause} />),
  );
  return (
    <Stack gap="sm">
      {stopped.map((workflow) => (
        <Stopped key={workflow.id} {...workflow} />
      ))}
      {own}
      {hasMore ? (
        <Text size="sm" c="dimmed" ta="center">
          There is more than this page shows. It appears as you deal with these, and the log has it all.
        </Text>
      ) : (
        stopped.length === 0 &&
        own?.length === 0 && (
          <Empty icon={IconCircleCheck} title="Nothing needs you">
            Whatever fails, waits or needs a decision in your workflows appears here.
          </Empty>
        )
      )}
      {!!quiet?.length && <Divider label="Nothing for you to do" labelPosition="left" mt="md" />}
      {quiet}
    </Stack>
  );
}

export function Overview({ outcome }: { outcome: ReactNode }): ReactNode {
  // What was just retried or released is at work, and may be back in a moment.
  const answer = useAnswer("attention", {}, { refetchInterval: outcome ? 5000 : 30_000 });
  return (
    <Page
      title="Needs attention"
      description="What has failed, waits or needs a decision, in all your workflows."
    >
      {outcome}
      <Loaded answer={answer}>{(attention) => <Cards {...attention} />}</Loaded>
    </Page>
  );
}
