import { Group, NativeSelect, SimpleGrid, Stack, TextInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { useUnsaved } from "../../shared/unsaved.tsx";
import { useEditing } from "../draft/editing.ts";
import { asEntries, unusedName } from "../draft/settings.ts";
import { type Path, withKey } from "../draft/yaml.ts";
import { anchorOf } from "./anchors.ts";
import { AddButton, RemoveButton } from "./layout.tsx";
import { MoveButtons } from "./moving.tsx";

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

/** The last key of `path`, as one of `names`. */
function NameChoice({ path, label, names }: { path: Path; label: string; names: string[] }): ReactNode {
  const { get, rewrite } = useEditing();
  const name = String(path.at(-1));
  const free = names.filter((one) => one === name || get([...path.slice(0, -1), one]) === undefined);
  return (
    <NativeSelect
      label={label}
      // What the YAML says is shown even if it is not on offer.
      data={[...new Set([...free, name])]}
      value={name}
      onChange={({ target: { value } }) => rewrite((text) => withKey(text, path, value))}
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
  /** Those to choose from. While there are none, a name is typed. */
  names?: string[] | undefined;
  isOrdered?: boolean;
  /** The input for one value. */
  children(path: Path): ReactNode;
}

/** Names, each with a value. */
export function PairsSetting({
  path,
  nameLabel,
  addLabel,
  names = [],
  isOrdered,
  children,
}: Props): ReactNode {
  const { get, set } = useEditing();
  const { entries, unused } = useEntries(path);
  const free = names.find((name) => !entries.some((entry) => entry.name === name));
  return (
    <Stack gap="xs" {...anchorOf(path)}>
      {entries.map((entry) => (
        <Group key={entry.key} gap={4} wrap="nowrap" align="flex-start">
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs" flex={1}>
            {names.length > 0 ? (
              <NameChoice path={entry.path} label={nameLabel} names={names} />
            ) : (
              <NameInput path={entry.path} label={nameLabel} />
            )}
            {children(entry.path)}
          </SimpleGrid>
          {/* Level with the inputs, whatever is said under them. */}
          <Group gap={0} wrap="nowrap" mt={26}>
            {isOrdered && <MoveButtons path={entry.path} what={entry.name} />}
            <RemoveButton
              what={entry.name}
              hasTyping={!!get(entry.path)}
              onClick={() => set(entry.path, undefined)}
            />
          </Group>
        </Group>
      ))}
      <AddButton onClick={() => set(unused(free ?? "New name"), "")}>{addLabel}</AddButton>
    </Stack>
  );
}
