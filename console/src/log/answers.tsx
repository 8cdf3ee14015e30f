import { Box, Stack, Table, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Answer } from "../../../app/console/log/answers.ts";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";
import { counted } from "../shared/words.ts";

const AS_TYPED = { whiteSpace: "pre-wrap", overflowWrap: "anywhere", verticalAlign: "top" } as const;

const Rows = ({ question, table }: Answer): ReactNode =>
  table && (
    <div>
      <Box
        component="section"
        aria-label={question}
        tabIndex={0}
        style={{ overflowX: "auto", contain: "inline-size" }}
      >
        <Table withTableBorder fz="sm" captionSide="top" style={{ whiteSpace: "pre" }}>
          <Table.Caption ta="left">{question}</Table.Caption>
          <Table.Thead>
            <Table.Tr>
              {table.columns.map((column) => (
                <Table.Th key={column}>{column}</Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {[...table.rows.entries()].map(([row, cells]) => (
              <Table.Tr key={row}>
                {table.columns.map((column, index) => (
                  <Table.Td key={column}>{cells[index]}</Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Box>
      {table.more > 0 && (
        <Text size="sm" c="dimmed" mt={4}>
          And {counted(table.more, "more row")}.
        </Text>
      )}
    </div>
  );

function AnswerList({ answers }: { answers: Answer[] }): ReactNode {
  const plain = answers.filter(({ table }) => !table);
  return (
    <Stack gap="xs">
      {answers.length === 0 && (
        <Text size="sm" c="dimmed">
          No answers are kept for this entry.
        </Text>
      )}
      {plain.length > 0 && (
        <Table withTableBorder layout="fixed" fz="sm" aria-label="Answers">
          <Table.Tbody>
            {plain.map(({ question, text }) => (
              <Table.Tr key={question}>
                <Table.Th scope="row" w="36%" fw={400} c="dimmed" style={AS_TYPED}>
                  {question}
                </Table.Th>
                <Table.Td style={AS_TYPED}>{text}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
      {answers.map((answer) => (
        <Rows key={answer.question} {...answer} />
      ))}
    </Stack>
  );
}

/** The answers of an entry's record. They are fetched once this is shown. */
export const Answers = ({ id }: { id: string }): ReactNode => (
  <Loaded answer={useAnswer("entryAnswers", { id })}>{(answers) => <AnswerList answers={answers} />}</Loaded>
);
