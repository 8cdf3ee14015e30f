import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import type { Row } from "../../../app/console/log/views.ts";
import type { Status } from "../../../schemas/stored.ts";
import type { Name } from "../shared/operations.ts";

export const STATUS_COLORS: Record<Status, string> = {
  Success: "green",
  Error: "red",
  Waiting: "yellow",
  Running: "indigo",
  Skipped: "gray",
};

/** What a retry or a decision outdates. */
export const ENTRY_ANSWERS: Name[] = [
  "logPage",
  "logEntry",
  "logChart",
  "savedMails",
  ...(["attention", "attentionCount", "causeRecords", "listApprovals", "myDecisions"] as const),
];

/** A mail that was only saved must never read as sent. */
export function mailedTo({ recipients, unsent }: Pick<Row, "recipients" | "unsent">): string {
  const sent = recipients.filter((address) => !unsent.includes(address));
  return [
    sent.length > 0 && `Emailed to ${sent.join(", ")}`,
    unsent.length > 0 && `Saved, not sent: ${unsent.join(", ")}`,
  ]
    .filter(Boolean)
    .join(". ");
}

export const StatusBadge = ({ status }: { status: Status }): ReactNode => (
  <Badge color={STATUS_COLORS[status]} miw="max-content">
    {status}
  </Badge>
);

export const counted = (count: number, one: string, many: string): string =>
  `${count.toLocaleString()} ${count === 1 ? one : many}`;
