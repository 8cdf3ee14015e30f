import {
  ActionIcon,
  Button,
  Checkbox,
  Fieldset,
  FileInput,
  Group,
  NativeSelect,
  SimpleGrid,
  Stack,
  Switch,
  Textarea,
  TextInput,
} from "@mantine/core";
import { IconPhoto, IconPlus, IconX } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { type FormField, labelOf } from "../../../app/console/library/fields.ts";
import { type Answer, firstRows, type Row } from "./answers.ts";
import { sampleDate, sampleNumber } from "./locale.ts";
import { isNumber, readingOf } from "./numbers.ts";

interface Props {
  field: FormField;
  locale: string;
  answer: Answer | undefined;
  error?: string | undefined;
  onChange(answer: Answer): void;
}

const HINTS: Partial<Record<FormField["kind"], string>> = {
  condition: "Decides what is shown, such as yes or no",
  list: "One on each line",
};

/** A browser's own number input would refuse `1.200 €`, or drop its dot. */
function TypedInput({ field, locale, answer, error, onChange }: Props): ReactNode {
  const text = typeof answer === "string" ? answer : "";
  // A date input has the browser's order of day and month, whatever `locale` is.
  const day =
    field.kind === "date" &&
    text &&
    new Date(text).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
  const reading = field.kind === "number" ? readingOf(text, locale) : day;
  const [isTyping, setTyping] = useState(false);
  const isWrong = field.kind === "number" && !isTyping && !!text.trim() && !isNumber(text);
  return (
    <TextInput
      label={labelOf(field)}
      withAsterisk={field.isNeeded}
      aria-required={field.isNeeded}
      inputMode={field.kind === "number" ? "decimal" : undefined}
      error={isWrong ? `This is no number. Write one such as ${sampleNumber(locale)}.` : error}
      onFocus={() => setTyping(true)}
      onBlur={() => setTyping(false)}
      type={field.kind === "date" ? "date" : "text"}
      max={field.kind === "date" ? "9999-12-31" : undefined}
      placeholder={`Such as ${field.kind === "number" ? sampleNumber(locale) : `${sampleDate(locale)} 09:15`}`}
      description={reading && `Read as ${reading}`}
      inputWrapperOrder={["label", "input", "description", "error"]}
      value={text}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

function Rows({ field, locale, answer, onChange }: Props): ReactNode {
  const rows = Array.isArray(answer) ? answer : firstRows();
  const change = (row: Row, name: string, cell: Answer): void =>
    onChange(rows.map((one) => (one === row ? { ...row, cells: new Map(row.cells).set(name, cell) } : one)));
  const add = (): void => onChange([...rows, { key: (rows.at(-1)?.key ?? 0) + 1, cells: new Map() }]);
  return (
    <Fieldset legend={field.name} style={{ gridColumn: "1 / -1" }} miw={0}>
      <Stack gap="md">
        {rows.map((row, index) => (
          <Group
            key={row.key}
            role="group"
            aria-label={`Row ${index + 1}`}
            align="flex-start"
            wrap="nowrap"
            gap="xs"
          >
            <SimpleGrid
              cols={{ base: 1, xs: Math.min(3, field.columns.length) }}
              spacing="xs"
              flex={1}
              miw={0}
            >
              {field.columns.map((column) => (
                <FieldInput
                  key={column.name}
                  field={column}
                  locale={locale}
                  answer={row.cells.get(column.name)}
                  onChange={(cell) => change(row, column.name, cell)}
                />
              ))}
            </SimpleGrid>
            <ActionIcon
              variant="subtle"
              color="gray"
              mt={29}
              aria-label={`Remove row ${index + 1}`}
              onClick={() => onChange(rows.filter((one) => one !== row))}
            >
              <IconX size={18} />
            </ActionIcon>
          </Group>
        ))}
        <Button variant="light" size="xs" w="fit-content" leftSection={<IconPlus size={16} />} onClick={add}>
          Add a row
        </Button>
      </Stack>
    </Fieldset>
  );
}

export function FieldInput(props: Props): ReactNode {
  const { field, answer, error, onChange } = props;
  const text = typeof answer === "string" ? answer : "";
  if (field.isCheckbox)
    return (
      <Checkbox
        label={labelOf(field)}
        checked={answer === true}
        error={error}
        onChange={(event) => onChange(event.target.checked)}
        style={{ alignSelf: "end" }}
        py={8}
      />
    );
  if (field.choices && field.takesSeveral)
    return (
      <Checkbox.Group
        label={labelOf(field)}
        error={error}
        value={field.choices.filter((choice) => `, ${text}, `.includes(`, ${choice}, `))}
        onChange={(chosen) => onChange(chosen.join(", "))}
      >
        {field.choices.map((choice) => (
          <Checkbox key={choice} value={choice} label={choice} mt="xs" />
        ))}
      </Checkbox.Group>
    );
  if (field.choices)
    return (
      <NativeSelect
        label={labelOf(field)}
        data={[...new Set(["", ...field.choices, text])]}
        error={error}
        value={text}
        onChange={(event) => onChange(event.target.value)}
      />
    );
  switch (field.kind) {
    case "table":
      return <Rows {...props} />;
    case "number":
    case "date":
    case "time":
      return <TypedInput {...props} />;
    case "section":
      return (
        <Switch
          label={`Show ${field.name}`}
          checked={answer === true}
          onChange={(event) => onChange(event.target.checked)}
          style={{ alignSelf: "end" }}
          py={8}
        />
      );
    case "image":
    case "replacement":
      return (
        <FileInput
          label={labelOf(field)}
          error={error}
          placeholder={field.kind === "image" ? "Choose a picture" : "Stays, unless you choose another"}
          accept="image/*,.heic,.heif"
          leftSection={<IconPhoto size={18} />}
          clearable
          clearButtonProps={{ "aria-label": "Remove the picture" }}
          value={answer instanceof File ? answer : null}
          onChange={onChange}
        />
      );
    default:
      return (
        <Textarea
          label={labelOf(field)}
          error={error}
          placeholder={HINTS[field.kind]}
          autosize
          minRows={field.kind === "list" ? 2 : 1}
          value={text}
          onChange={(event) => onChange(event.target.value)}
        />
      );
  }
}
