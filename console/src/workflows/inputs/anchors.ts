import { isWithin } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";

export interface Anchor {
  "data-setting": string;
}

/** Marks a setting's input, or what holds its inputs, so that a problem's button finds it. */
export const anchorOf = (path: Path): Anchor => ({ "data-setting": JSON.stringify(path) });

const CONTROLS =
  ":is(input, select, textarea, button, [contenteditable]):not([type=hidden], [type=file], :disabled)";

/** The setting's own anchor, or else the first inside it. Failing that, those of the setting around it. */
function anchorFor(path: Path, anchors: { path: Path; element: HTMLElement }[]): HTMLElement | undefined {
  const inside = anchors.filter((anchor) => isWithin(anchor.path, path));
  const found = inside.find((anchor) => anchor.path.length === path.length) ?? inside[0];
  return found?.element ?? (path.length > 1 ? anchorFor(path.slice(0, -1), anchors) : undefined);
}

export function focusSetting(path: Path): void {
  const anchors = [...document.querySelectorAll<HTMLElement>("[data-setting]")].map((element) => ({
    path: JSON.parse(element.dataset.setting ?? "") as Path,
    element,
  }));
  const anchor = anchorFor(path, anchors);
  const control = anchor?.matches(CONTROLS) ? anchor : anchor?.querySelector<HTMLElement>(CONTROLS);
  control?.scrollIntoView({ block: "center" });
  control?.focus({ preventScroll: true });
}
