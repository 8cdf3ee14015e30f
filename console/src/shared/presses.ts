const CONTROLS = "button, a, [role=button], [role=menuitem], [role=option]";
/** Touch screens and keyboards do not count their presses, as a mouse does. */
const DOUBLE_PRESS_MS = 500;

interface Press {
  control: Element | null;
  at: number;
  hasActed: boolean;
}

let press: Press | undefined;
/** Where Enter went down. */
let entered: EventTarget | null = null;

/** The rest of the present press is ignored. */
export function noteAction(): void {
  if (press) press.hasActed = true;
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function onClick(event: MouseEvent): void {
  const control = event.target instanceof Element ? event.target.closest(CONTROLS) : null;
  const isQuick = !!control && control === press?.control && event.timeStamp - press.at < DOUBLE_PRESS_MS;
  if (!press || !(event.detail > 1 || isQuick)) press = { control, at: event.timeStamp, hasActed: false };
  else if (press.hasActed || control !== press.control) drop(event);
}

function onKey(event: KeyboardEvent): void {
  if (event.key !== "Enter") return;
  const { target, repeat } = event;
  if (!repeat) entered = target;
  const isTyping = target instanceof HTMLTextAreaElement || (target as HTMLElement).isContentEditable;
  if (repeat && !(isTyping && target === entered)) drop(event);
}

/**
 * Makes a double click, or Enter held down, one press. The second click is dropped if the first began an action, or
 * if it lands on something else, such as the next row's button or a question. Paging quickly still works.
 */
export function ignoreRepeatedPresses(): void {
  addEventListener("click", onClick, true);
  addEventListener("keydown", onKey, true);
  // After a change, the same button asks for something else.
  addEventListener("input", () => (press = undefined), true);
}
