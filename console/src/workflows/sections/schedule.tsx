import { NativeSelect, TextInput } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { useRemarks } from "../inputs/findings.tsx";
import { Pair } from "../inputs/layout.tsx";
import { TextSetting } from "../inputs/text.tsx";

const PATH = ["schedule"];
const CUSTOM = "custom";

/** By a cron line's last three parts. */
const DAYS = [
  { value: "", label: "As they arrive" },
  { value: "* * *", label: "Every day" },
  { value: "* * MON-FRI", label: "Monday to Friday" },
  { value: "* * MON", label: "Every Monday" },
  { value: "* * FRI", label: "Every Friday" },
  { value: "1 * *", label: "On the first of the month" },
  { value: "L * *", label: "On the last of the month" },
  { value: CUSTOM, label: "At other times" },
];

export function Schedule(): ReactNode {
  const { get, set } = useEditing();
  const [wantsCustom, setCustom] = useState(false);
  const line = asText(get(PATH));
  const [, minute = "0", hour = "7", rest = line && CUSTOM] = /^(\d+) (\d+) (.+)$/.exec(line) ?? [];
  const days = !wantsCustom && DAYS.some(({ value }) => value === rest) ? rest : CUSTOM;
  const { error } = useRemarks(PATH);

  function choose(next: string): void {
    setCustom(next === CUSTOM);
    if (next !== CUSTOM) set(PATH, next ? `${minute} ${hour} ${next}` : undefined);
  }
  function setTime(time: string): void {
    if (time) set(PATH, `${time.split(":").map(Number).reverse().join(" ")} ${days}`);
  }
  return (
    <Pair>
      <NativeSelect
        {...(days !== CUSTOM && anchorOf(PATH))}
        label={labelOf(PATH)}
        data={DAYS}
        value={days}
        error={days !== CUSTOM && error}
        onChange={({ target }) => choose(target.value)}
      />
      {days === CUSTOM ? (
        <TextSetting path={PATH} label="Minute, hour, day, month and weekday" placeholder="30 8 15 * *" />
      ) : (
        days && (
          <TextInput
            type="time"
            label="At"
            value={`${hour.padStart(2, "0")}:${minute.padStart(2, "0")}`}
            onChange={({ target }) => setTime(target.value)}
          />
        )
      )}
    </Pair>
  );
}
