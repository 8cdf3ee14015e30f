import { Button, Card, Group, Pagination, Text, TextInput } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { IconChevronLeft, IconCircleCheck, IconSearch } from "@tabler/icons-react";
import { keepPreviousData } from "@tanstack/react-query";
import { type ReactNode, use, useState } from "react";
import { Link } from "react-router";
import type { CauseRecord } from "../../../app/console/attention/records.ts";
import { EntryDrawer } from "../log/entry-drawer.tsx";
import { Empty } from "../shared/empty.tsx";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { counted } from "../shared/words.ts";
import { factsOf } from "./cause-card.tsx";
import { headingOf } from "./kinds.ts";
import { ShowOutcome } from "./outcome.tsx";
import { Reason } from "./reason.tsx";
import { RecordList, type Ticked } from "./record-list.tsx";
import { Remedies, wordsFor } from "./remedies.tsx";

const NAMES_SHOWN = 4;

const back = (
  <Button component={Link} to="/attention" variant="default" leftSection={<IconChevronLeft size={16} />}>
    All that needs attention
  </Button>
);

/** The records of one cause. Its buttons are for those that are ticked, or else for all that the search finds. */
export function CausePage({ id, outcome }: { id: string; outcome: ReactNode }): ReactNode {
  const [typed, setTyped] = useState("");
  const [search] = useDebouncedValue(typed.trim(), 300);
  const [page, setPage] = useState(1);
  const [ticked, setTicked] = useState<Ticked>(new Map());
  const [openId, setOpenId] = useState<string>();
  const show = use(ShowOutcome);
  const answer = useAnswer(
    "causeRecords",
    { cause: id, search, page },
    { placeholderData: keepPreviousData },
  );
  const { cause, found } = answer.data ?? {};
  // Until the search has been answered, "all" would mean others than she thinks.
  const isCurrent = !answer.isPlaceholderData && search === typed.trim();

  function onTick(records: readonly CauseRecord[], isTicked: boolean): void {
    const after = new Map(ticked);
    for (const { id, name } of records) isTicked ? after.set(id, name) : after.delete(id);
    setTicked(after);
  }
  const choice =
    ticked.size > 0
      ? {
          ids: [...ticked.keys()],
          names: [...ticked.values()].slice(0, NAMES_SHOWN),
          words: `${ticked.size} ticked`,
        }
      : found && { ...found, words: wordsFor(found.ids, found.count, search ? "these" : "all") };

  return (
    <Page
      title={cause ? headingOf(cause) : "Needs attention"}
      description={cause && factsOf(cause)}
      actions={back}
    >
      {outcome}
      <Loaded answer={answer}>
        {({ records, pages, page, found }) =>
          !cause || !choice ? (
            <Empty icon={IconCircleCheck} title="None of these is left" />
          ) : (
            <>
              <Reason cause={cause} />
              <TextInput
                type="search"
                aria-label="Search these records"
                placeholder="Search names and answers"
                leftSection={<IconSearch size={16} />}
                maxLength={200}
                value={typed}
                onChange={({ target }) => {
                  setTyped(target.value);
                  setPage(1);
                  // A button must not act on ticks that the search hides.
                  setTicked(new Map());
                }}
              />
              {records.length === 0 ? (
                <Empty icon={IconSearch} title="No record matches" />
              ) : (
                <RecordList
                  records={records}
                  ticked={cause.kind === "awaited" ? undefined : ticked}
                  onTick={onTick}
                  onOpen={setOpenId}
                />
              )}
              {pages > 1 && (
                <Pagination
                  total={pages}
                  value={page}
                  onChange={setPage}
                  withControls={false}
                  mx="auto"
                  getItemProps={(number) => ({ "aria-label": `Page ${number}` })}
                />
              )}
              {records.length > 0 && (
                <Card p="xs" pl="md" shadow="md" pos="sticky" bottom={16} inert={!isCurrent}>
                  <Group gap="xs">
                    <Text size="sm" fw={560} mr="auto" role="status">
                      {ticked.size > 0 && `${ticked.size} ticked of `}
                      {counted(found.count, "record")}
                      {search && " found"}
                    </Text>
                    <ShowOutcome
                      value={(outcome) => {
                        setTicked(new Map());
                        show(outcome);
                      }}
                    >
                      <Group gap="xs">
                        <Remedies cause={cause} choice={choice} />
                      </Group>
                    </ShowOutcome>
                  </Group>
                </Card>
              )}
            </>
          )
        }
      </Loaded>
      <EntryDrawer id={openId} onOpen={setOpenId} onClose={() => setOpenId(undefined)} />
    </Page>
  );
}
