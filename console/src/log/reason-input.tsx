import { Textarea } from "@mantine/core";
import type { ReactNode } from "react";

export const ReasonInput = ({
  value,
  onChange,
}: {
  value: string;
  onChange(reason: string): void;
}): ReactNode => (
  <Textarea
    label="Reason"
    description="Optional. It is kept in the log with your decision."
    maxLength={400}
    rows={2}
    value={value}
    onChange={({ target }) => onChange(target.value)}
  />
);
