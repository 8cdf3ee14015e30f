import { Text } from "@mantine/core";
import { useWindowEvent } from "@mantine/hooks";
import { modals } from "@mantine/modals";
import { useEffect, useEffectEvent, useLayoutEffect } from "react";
import { type Location, useBlocker } from "react-router";

// Whatever would drop typing asks first. None of it is put in the browser's storage, where a password or a
// person's details would outlast the sign-in.

interface Question {
  title: string;
  text: string;
  /** The button that drops the typing. */
  confirm: string;
}

const DISCARD: Question = {
  title: "Discard your changes?",
  text: "What you typed has not been saved, and will be lost.",
  confirm: "Discard my changes",
};
const LEAVE: Question = { ...DISCARD, title: "Leave without saving?" };

/** One mark for each form or input on the page that holds unsaved typing. */
const unsaved = new Set<object>();

/** Escape reaches every open dialog, and must not raise the question a second time. */
let isAsking = false;

export function askToDiscard(
  { title, text, confirm }: Question,
  discard: () => void,
  keep?: () => void,
): void {
  let isConfirmed = false;
  isAsking = true;
  modals.openConfirmModal({
    title,
    children: (
      <Text size="sm" style={{ overflowWrap: "anywhere" }}>
        {text}
      </Text>
    ),
    labels: { confirm, cancel: "Keep editing" },
    confirmProps: { color: "red.9" },
    cancelProps: { "data-autofocus": true },
    groupProps: { gap: "xs" },
    // Above a dialog or drawer whose closing it asks about.
    zIndex: 350,
    onConfirm() {
      // The button can still be clicked while the dialog fades.
      if (isConfirmed) return;
      isConfirmed = true;
      isAsking = false;
      discard();
    },
    onClose() {
      if (isConfirmed) return;
      setTimeout(() => {
        isAsking = false;
      });
      keep?.();
    },
  });
}

/**
 * While `isUnsaved`, leaving the page, reloading it or closing its tab asks first. Returns a guard for the form's
 * own ways of dropping its typing, as in `onClose={() => guard(close)}`.
 */
export function useUnsaved(isUnsaved: boolean): (discard: () => void, question?: Question) => void {
  useLayoutEffect(() => {
    if (!isUnsaved) return;
    const mark = {};
    unsaved.add(mark);
    return () => void unsaved.delete(mark);
  }, [isUnsaved]);
  return (discard, question = DISCARD) => {
    if (!isUnsaved) discard();
    else if (!isAsking) askToDiscard(question, discard);
  };
}

/** For closing a drawer that holds all of its page's forms. */
export function guardAll(discard: () => void): void {
  if (unsaved.size === 0) discard();
  else if (!isAsking)
    askToDiscard(DISCARD, () => {
      // Or the change of address would ask again.
      unsaved.clear();
      discard();
    });
}

/** The log's open entry counts as a page of its own. */
const pageOf = ({ pathname, search }: Location): string =>
  `${pathname} ${new URLSearchParams(search).get("entry")}`;

/** Used once, by the frame, since the router takes only one blocker. */
export function useLeavingGuard(): void {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) =>
      unsaved.size > 0 && pageOf(currentLocation) !== pageOf(nextLocation),
  );
  // Back may be pressed again while the question is open. The answer is then for that move.
  const answer = useEffectEvent((isLeaving: boolean) =>
    isLeaving ? blocker.proceed?.() : blocker.reset?.(),
  );
  useEffect(() => {
    if (blocker.state === "blocked")
      askToDiscard(
        LEAVE,
        () => answer(true),
        () => answer(false),
      );
  }, [blocker.state]);
  useWindowEvent("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());
}
