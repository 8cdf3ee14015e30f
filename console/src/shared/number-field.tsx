import { TextInput, type TextInputProps } from "@mantine/core";
import { type ReactNode, useState } from "react";

interface Props extends Omit<TextInputProps, "value" | "onChange"> {
  isDecimal?: boolean;
  value: number | string;
  /** Given the text itself while that is empty, or no such number. */
  onChange(value: number | string): void;
}

const WHOLE = { pattern: /^\d{1,15}$/, fault: "Write a whole number, in digits only." };
// Either mark may be the decimal one, so neither may group thousands.
const DECIMAL = {
  pattern: /^(?=[.,]?\d)\d{0,15}(?:[.,]\d*)?$/,
  fault: "Write a number, such as 12 or 12.5.",
};

/** It drops no character, as the library's input does, which makes 15 of “1.5”. It says what is wrong, and stops its form. */
export function NumberField({ isDecimal = false, value, onChange, error, ...input }: Props): ReactNode {
  const { pattern, fault } = isDecimal ? DECIMAL : WHOLE;
  const read = (text: string): number | string =>
    pattern.test(text.trim()) ? Number(text.replace(",", ".")) : text.trim();
  const [typed, setTyped] = useState("");
  const shown = String(read(typed)) === String(value) ? typed : String(value);
  const isFaulty = shown.trim() !== "" && typeof read(shown) === "string";
  return (
    <TextInput
      {...input}
      ref={(element) => element?.setCustomValidity(isFaulty ? fault : "")}
      inputMode={isDecimal ? "decimal" : "numeric"}
      autoComplete="off"
      error={isFaulty ? fault : error}
      value={shown}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(read(target.value));
      }}
    />
  );
}
