import { useEffect } from "react";
import { useLocation } from "react-router";
import type { SettingState } from "../../shared/problem-button.tsx";
import { type Editing, useEditing } from "../draft/editing.ts";
import type { Path } from "../draft/yaml.ts";
import { focusSetting } from "./anchors.ts";

const isOfBox = (path: Path): boolean => path[0] === "documents" && path[2] === "place" && path.length > 3;

/** Gives the function that unfolds a setting and focuses its input. The link that opened the editor may name one. */
export function useSeeking(
  { sought, seek, showPagesOf, source }: Editing,
  showForm: () => void,
): (path: Path) => void {
  const linked = (useLocation().state as SettingState | null)?.setting;
  // Some inputs only appear once the source has been read.
  const isReading = source.isLoading;
  useEffect(() => {
    if (linked) seek(linked);
  }, [linked, seek]);
  useEffect(() => {
    if (!sought) return;
    if (isOfBox(sought)) return showPagesOf(sought[1] as number);
    focusSetting(sought);
    if (!isReading || sought[0] !== "source") seek(undefined);
  }, [sought, seek, showPagesOf, isReading]);
  return (path) => {
    showForm();
    showPagesOf(undefined);
    seek(path);
  };
}

/** For a template's pages, where a box's inputs appear only once it is `selected`. */
export function useSoughtBox(selected: unknown, select: (box: number, page: number) => void): void {
  const { sought, seek, get } = useEditing();
  useEffect(() => {
    if (!sought || !isOfBox(sought)) return;
    const box = sought[3] as number;
    if (selected !== box) return select(box, Number(get([...sought.slice(0, 4), "page"])) || 1);
    focusSetting(sought);
    seek(undefined);
  });
}
