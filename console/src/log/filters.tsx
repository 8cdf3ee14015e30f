import { Group, NativeSelect, TextInput } from "@mantine/core";
import { useDebouncedCallback } from "@mantine/hooks";
import { IconSearch } from "@tabler/icons-react";
import { type ReactNode, useEffect, useState } from "react";
import { useAnswer } from "../shared/operations.ts";
import { type Change, type Filter, STATUSES } from "./address.ts";

export function Filters({ filter, onChange }: { filter: Filter; onChange(change: Change): void }): ReactNode {
  const { data: known = [] } = useAnswer("logWorkflows", {});
  const { workflow = "", status = "", search = "" } = filter;
  const [typed, setTyped] = useState(search);
  useEffect(() => setTyped(search), [search]);
  const searchSoon = useDebouncedCallback((words: string) => onChange({ search: words }), 300);
  const workflows = [{ id: "", name: "All workflows" }, ...known];
  if (!workflows.some(({ id }) => id === workflow)) workflows.push({ id: workflow, name: workflow });
  return (
    <Group gap="xs" role="search">
      <TextInput
        type="search"
        aria-label="Search the log"
        placeholder="Search by name, address or number"
        leftSection={<IconSearch size={16} />}
        flex="4 1 260px"
        maxLength={200}
        value={typed}
        onChange={({ target: { value } }) => {
          setTyped(value);
          searchSoon(value);
        }}
      />
      <NativeSelect
        aria-label="Workflow"
        flex="2 1 150px"
        data={workflows.map(({ id, name }) => ({ value: id, label: name }))}
        value={workflow}
        onChange={({ target }) => onChange({ workflow: target.value })}
      />
      <NativeSelect
        aria-label="Status"
        flex="1 1 130px"
        data={[{ value: "", label: "Any status" }, ...STATUSES]}
        value={status}
        onChange={({ target }) => onChange({ status: target.value })}
      />
    </Group>
  );
}
