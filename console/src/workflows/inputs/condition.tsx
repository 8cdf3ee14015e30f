import { Box, Group, NativeSelect, Paper, Stack, Text, TextInput } from "@mantine/core";
import type { ReactNode } from "react";
import type { Operator } from "../../../../schemas/condition.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { anchorOf } from "./anchors.ts";
import { ChoiceSetting, optionsOf } from "./choices.tsx";
import { namesOf } from "./field-menu.tsx";
import { useRemarks } from "./findings.tsx";
import { AddButton, RemoveButton, useItems } from "./layout.tsx";

const TESTS: Record<Operator, string> = {
  equals: "is",
  notEquals: "is not",
  exists: "is answered",
  notExists: "is empty",
  contains: "contains",
  notContains: "does not contain",
  startsWith: "starts with",
  endsWith: "ends with",
  gt: "is more than, or after",
  gte: "is at least",
  lt: "is less than, or before",
  lte: "is at most",
  matches: "matches the pattern",
};

const JOINS = [
  { value: "all", label: "All of these" },
  { value: "any", label: "Any of these" },
];

const takesValue = (op: string): boolean => !/exists$/i.test(op);

interface Props {
  path: Path;
  onRemove(): void;
}

function useNewRule(): object {
  const [field = ""] = namesOf(useEditing().fields);
  return { field, op: "equals", value: "" };
}

function Rule({ path, onRemove }: Props): ReactNode {
  const { get, set, fields } = useEditing();
  const op = asText(get([...path, "op"]));
  const value = asText(get([...path, "value"]));
  function setTest(next: string): void {
    set([...path, "op"], next);
    set([...path, "value"], takesValue(next) ? (get([...path, "value"]) ?? "") : undefined);
  }
  return (
    <Group gap={4} wrap="nowrap" align="flex-end" role="group" aria-label="Rule">
      <div className="rule-inputs">
        <ChoiceSetting path={[...path, "field"]} label="Field" options={optionsOf(namesOf(fields))} />
        <NativeSelect label="Test" value={op} onChange={({ target }) => setTest(target.value)}>
          {!Object.hasOwn(TESTS, op) && <option>{op}</option>}
          {Object.entries(TESTS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </NativeSelect>
        {takesValue(op) && (
          <TextInput
            label="Value"
            value={value}
            onChange={({ target }) => set([...path, "value"], target.value)}
          />
        )}
      </div>
      <RemoveButton what="this rule" hasTyping={value !== ""} onClick={onRemove} />
    </Group>
  );
}

function Rules({ path, join, onRemove }: Props & { join: string }): ReactNode {
  const { get, set } = useEditing();
  const items = useItems([...path, join]);
  const rule = useNewRule();
  const end = [...path, join, items.length];
  return (
    <Paper withBorder p="xs" bg="var(--backdrop)" role="group" aria-label="Group of rules">
      <Stack gap="xs">
        <Group justify="space-between">
          <NativeSelect
            aria-label="Which must hold"
            data={JOINS}
            value={join}
            onChange={({ target }) => set(path, { [target.value]: get([...path, join]) })}
          />
          <RemoveButton what="this group" hasTyping onClick={onRemove} />
        </Group>
        {items.map((item) => (
          <Part
            key={item.key}
            path={item.path}
            onRemove={items.length > 1 ? () => set(item.path, undefined) : onRemove}
          />
        ))}
        <Group gap="xs">
          <AddButton onClick={() => set(end, rule)}>Add a rule</AddButton>
          <AddButton onClick={() => set(end, { [join === "all" ? "any" : "all"]: [rule] })}>
            Add a group
          </AddButton>
        </Group>
      </Stack>
    </Paper>
  );
}

function useJoin(path: Path): string | undefined {
  const { get } = useEditing();
  return JOINS.find(({ value }) => get([...path, value]))?.value;
}

function Part(props: Props): ReactNode {
  const join = useJoin(props.path);
  return join ? <Rules {...props} join={join} /> : <Rule {...props} />;
}

/** `always` says what happens without a condition. */
export function ConditionSetting({ path, always }: { path: Path; always: string }): ReactNode {
  const { get, set } = useEditing();
  const rule = useNewRule();
  const isGroup = !!useJoin(path);
  const { error } = useRemarks(path);
  const condition = get(path);
  return (
    <Stack gap="xs" {...anchorOf(path)}>
      {condition === undefined ? (
        <Text size="sm" c="dimmed">
          {always}
        </Text>
      ) : (
        <Part path={path} onRemove={() => set(path, undefined)} />
      )}
      {error && (
        <Box fz="xs" c="var(--mantine-color-error)">
          {error}
        </Box>
      )}
      {!isGroup && (
        <AddButton onClick={() => set(path, condition ? { all: [condition, rule] } : rule)}>
          Add a rule
        </AddButton>
      )}
    </Stack>
  );
}
