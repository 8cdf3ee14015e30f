import { ActionIcon } from "@mantine/core";
import { IconArrowDown, IconArrowUp } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { useEditing } from "../draft/editing.ts";
import { asEntries } from "../draft/settings.ts";
import { type Path, withMoved } from "../draft/yaml.ts";

const WAYS = [
  { step: -1, word: "up", Icon: IconArrowUp },
  { step: 1, word: "down", Icon: IconArrowDown },
];

/** For an entry of a map whose order counts. */
export function MoveButtons({ path, what }: { path: Path; what: string }): ReactNode {
  const { get, rewrite } = useEditing();
  const names = asEntries(get(path.slice(0, -1))).map(([name]) => name);
  const index = names.indexOf(String(path.at(-1)));
  const idOf = (at: number, step: number): string => `move-${path.slice(0, -1).join("-")}-${at}-${step}`;
  const isPossible = (at: number, step: number): boolean => at + step in names;
  function move(step: number): void {
    flushSync(() => rewrite((text) => withMoved(text, path, step)));
    // Inputs stay in their places, so the focus has to follow the entry.
    const at = index + step;
    document.getElementById(idOf(at, isPossible(at, step) ? step : -step))?.focus();
  }
  if (names.length < 2) return null;
  return WAYS.map(({ step, word, Icon }) => (
    <ActionIcon
      key={word}
      id={idOf(index, step)}
      variant="subtle"
      color="gray"
      size="lg"
      aria-label={`Move ${what} ${word}`}
      title={`Move ${word}`}
      disabled={!isPossible(index, step)}
      bg={isPossible(index, step) ? undefined : "transparent"}
      onClick={() => move(step)}
    >
      <Icon size={18} stroke={1.6} />
    </ActionIcon>
  ));
}
