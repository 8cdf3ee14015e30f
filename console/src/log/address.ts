import { useLocation, useNavigate, useSearchParams } from "react-router";
import type { Cursor } from "../../../app/operations/log/find.ts";
import type { Status } from "../../../schemas/stored.ts";
import type { Input } from "../shared/operations.ts";
import { STATUS_COLORS } from "./words.tsx";

export type Filter = Input<"logCsv">;
/** An empty value clears one. */
export type Change = Partial<Record<keyof Filter, string>>;

export const STATUSES = Object.keys(STATUS_COLORS) as Status[];

/** What the browser's history keeps beside the address, through a reload too. */
interface Kept {
  /** Where each page after the first begins. */
  cursors?: Cursor[];
  /** Set if the drawer was opened over the list, which is then one step back. */
  isOverList?: boolean;
}

interface LogAddress {
  filter: Filter;
  cursors: Cursor[];
  entry: string | undefined;
  change(change: Change): void;
  turnTo(cursors: Cursor[]): void;
  open(id: string): void;
  close(): void;
}

/** The filter and the open entry stand in the page's address, so that it can be linked. */
export function useLogAddress(): LogAddress {
  const [parameters] = useSearchParams();
  const { cursors = [], isOverList }: Kept = useLocation().state ?? {};
  const navigate = useNavigate();
  const read = (name: string): string | undefined => parameters.get(name) || undefined;
  const entry = read("entry");

  function go(change: Change & { entry?: string }, state: Kept, replace: boolean): void {
    // The router's own may be a moment behind.
    const all = Object.entries({ ...Object.fromEntries(new URLSearchParams(location.search)), ...change });
    void navigate(`?${new URLSearchParams(all.filter(([, value]) => value))}`, { state, replace });
  }
  return {
    filter: {
      workflow: read("workflow"),
      status: STATUSES.find((one) => one === read("status")),
      search: read("search"),
    },
    cursors,
    entry,
    change: (change) => go(change, {}, "search" in change),
    turnTo: (others) => go({}, { cursors: others }, false),
    open: (id) => go({ entry: id }, { cursors, isOverList: isOverList || !entry }, !!entry),
    // Either way the drawer leaves the history, so Back does not open it again.
    close() {
      if (!new URLSearchParams(location.search).has("entry")) return;
      if (isOverList) void navigate(-1);
      else go({ entry: "" }, { cursors }, true);
    },
  };
}
