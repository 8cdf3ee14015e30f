import { useEffect } from "react";
import { useLocation } from "react-router";
import type { SettingState } from "../../shared/problem-button.tsx";
import type { Editing } from "../draft/editing.ts";
import type { Path } from "../draft/yaml.ts";
import { focusSetting } from "./anchors.ts";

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
    focusSetting(sought);
    if (!isReading || sought[0] !== "source") seek(undefined);
  }, [sought, seek, isReading]);
  return (path) => {
    showForm();
    showPagesOf(undefined);
    seek(path);
  };
}
