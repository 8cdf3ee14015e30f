import { Group, SimpleGrid, Stack, TextInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { useEditing } from "../draft/editing.ts";
import { asEntries, unusedName } from "../draft/settings.ts";
import { type Path, withKey } from "../draft/yaml.ts";
import { anchorOf } from "./anchors.ts";
import { AddButton, RemoveButton } from "./layout.tsx";

/** The last key of `path`. It changes when the input is left, since on the way it may be another's. */
export function NameInput({ path, label }: { path: Path; label: string }): ReactNode {
  const { get, rewrite } = useEditing();
  const name = String(path.at(-1));
  const [typed, setTyped] = useState<string>();
  const next = typed?.trim() || name;
  const isTaken = next !== name && get([...path.slice(0, -1), next]) !== undefined;
  useUnsaved(next !== name);
  return (
    <TextInput
      label={label}
      value={typed ?? name}
      error={isTaken && "Another has this name."}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={() => {
        if (isTaken) return;
        if (next !== name) rewrite((text) => withKey(text, path, next));
        setTyped(undefined);
      }}
    />
  );
}

/** The paths of a map's entries, each with a key for React that outlasts renaming. */
export function useEntries(path: Path): {
  entries: { path: Path; name: string; key: string }[];
  unused(name: string): Path;
} {
  const names = asEntries(useEditing().get(path)).map(([name]) => name);
  return {
    entries: names.map((name, index) => ({ path: [...path, name], name, key: String(index) })),
    unused: (name) => [
      ...path,
      unusedName(
        (suffix) => name + suffix,
        (one) => names.includes(one),
      ),
    ],
  };
}

interface Props {
  path: Path;
  nameLabel: string;
  addLabel: string;
  /** The input for one value. */
  children(path: Path): ReactNode;
}

/** Names, each with a value. */
export function PairsSetting({ path, nameLabel, addLabel, children }: Props): ReactNode {
  const { get, set } = useEditing();
  const { entries, unused } = useEntries(path);
  return (
    <Stack gap="xs" {...anchorOf(path)}>
      {entries.map((entry) => (
        <Group key={entry.key} gap={4} wrap="nowrap" align="flex-end">
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs" flex={1}>
            <NameInput path={entry.path} label={nameLabel} />
            {children(entry.path)}
          </SimpleGrid>
          <RemoveButton
            what={entry.name}
            hasTyping={!!get(entry.path)}
            onClick={() => set(entry.path, undefined)}
          />
        </Group>
      ))}
      <AddButton onClick={() => set(unused("New name"), "")}>{addLabel}</AddButton>
    </Stack>
  );
}
