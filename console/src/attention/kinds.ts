import {
  type Icon,
  IconAlertCircle,
  IconArchive,
  IconClock,
  IconHandStop,
  IconHelpCircle,
  IconMailOff,
  IconMailQuestion,
  IconPencil,
  IconSignature,
} from "@tabler/icons-react";
import type { Kind } from "../../../app/console/attention/causes.ts";
import type { Cause } from "../../../app/console/attention/summary.ts";
import { counted } from "../shared/words.ts";

interface Look {
  Icon: Icon;
  color: string;
  /** Follows the count, for one and for several. */
  title: [one: string, many: string];
  advice?: string;
  /** Set if there is nothing for this person to do. */
  isQuiet?: boolean;
}

export const LOOKS: Record<Kind, Look> = {
  approval: {
    Icon: IconSignature,
    color: "indigo",
    title: ["record awaits your approval", "records await your approval"],
  },
  doubt: {
    Icon: IconMailQuestion,
    color: "red",
    title: ["email may or may not have arrived", "emails may or may not have arrived"],
    advice: "Ask the recipient. If it came, put it aside. If not, send it again.",
  },
  failed: { Icon: IconAlertCircle, color: "red", title: ["record has failed", "records have failed"] },
  faulty: { Icon: IconPencil, color: "red", title: ["row needs correcting", "rows need correcting"] },
  orphaned: {
    Icon: IconAlertCircle,
    color: "gray",
    title: ["failed row has since been changed or removed", "failed rows have since been changed or removed"],
    advice: "If the row has been corrected, nothing more is needed. To run it as it was, open it and retry.",
  },
  waiting: { Icon: IconClock, color: "yellow", title: ["record is waiting", "records are waiting"] },
  change: {
    Icon: IconHelpCircle,
    color: "yellow",
    title: ["change may be a new record", "changes may be new records"],
  },
  held: { Icon: IconHandStop, color: "yellow", title: ["record is held", "records are held"] },
  saved: {
    Icon: IconMailOff,
    color: "yellow",
    title: ["record's email was saved, not sent", "records' emails were saved, not sent"],
    advice: "A saved email has reached nobody.",
  },
  awaited: {
    Icon: IconSignature,
    color: "gray",
    title: ["record awaits approval", "records await approval"],
    isQuiet: true,
  },
  aside: {
    Icon: IconArchive,
    color: "gray",
    title: ["failure was put aside", "failures were put aside"],
    advice: "What is put aside stays in the log, and is left out when all are retried.",
    isQuiet: true,
  },
};

export const headingOf = ({ kind, count, approver }: Cause): string =>
  `${count.toLocaleString()} ${LOOKS[kind].title[count === 1 ? 0 : 1]}${kind === "awaited" ? ` by ${approver}` : ""}`;

/** `names` are the first few of `count`. */
export const namesOf = (names: readonly string[], count: number): string =>
  `${names.join(", ")}${count > names.length ? ` and ${counted(count - names.length, "other")}` : ""}`;
