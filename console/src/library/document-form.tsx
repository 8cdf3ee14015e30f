import {
  Button,
  Divider,
  Group,
  Modal,
  NativeSelect,
  SegmentedControl,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
} from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { formatOf } from "../../../engine/formats/index.ts";
import { PREFILLED_POLICIES } from "../../../schemas/prefilled.ts";
import type { ProblemError } from "../../../schemas/problem.ts";
import { LABELS } from "../../../schemas/settings.ts";
import { save } from "../shared/files.ts";
import { useAction } from "../shared/operations.ts";
import { PdfPages } from "../shared/pdf-pages.tsx";
import { Problems, sayDone, sayFailed } from "../shared/problems.tsx";
import { PREFILLED_CHOICES } from "../shared/words.ts";
import { hasTyping, initialOf } from "./answers.ts";
import { FieldInput } from "./field-input.tsx";
import { type Filling, faultOf, inputOf } from "./filling.ts";
import type { TemplateDetail } from "./library.ts";
import { localeChoices } from "./locale.ts";

export function DocumentForm({
  template,
  filling,
}: {
  template: TemplateDetail;
  filling: Filling;
}): ReactNode {
  const { title, kind, fields } = template;
  const { answers, locale, setLocale } = filling;
  const [name, setName] = useState("");
  const [format, setFormat] = useState("pdf");
  const [pdf, setPdf] = useState<File>();
  const make = useAction("makeDocument", ["listMadeDocuments"]);

  function onSuccess(file: File): void {
    filling.markMade(answers);
    if (file.type === "application/pdf") setPdf(file);
    else {
      save(file);
      sayDone(`${file.name} is in your downloads.`);
    }
  }
  const onError = ({ problems }: ProblemError): void => filling.setRefusal({ problems, answers });
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const order = { name: (name || title).slice(0, 200), asPdf: format === "pdf", origin: location.origin };
    inputOf(template, filling).then(
      (input) => make.mutate({ ...order, ...input }, { onSuccess, onError }),
      sayFailed,
    );
  }
  const hasNeeded = fields.some(({ isNeeded, columns }) => isNeeded || columns.some((one) => one.isNeeded));

  return (
    <Stack component="form" onSubmit={submit}>
      <Text size="sm" c="dimmed">
        {fields.length === 0
          ? "This template has no fields. Write tags such as {{Name}} in it where the details go."
          : `${fields.length === 1 ? "One field was" : `${fields.length} fields were`} found in this template. ${hasNeeded ? "Those with a * are needed for its sums. Any other" : "Any"} that you leave empty stays blank.`}
      </Text>
      <SimpleGrid cols={{ base: 1, xs: 2 }} style={{ overflowWrap: "anywhere" }}>
        {fields.map((field) => (
          <FieldInput
            key={field.name}
            field={field}
            locale={locale}
            answer={answers.has(field.name) ? answers.get(field.name) : initialOf(field, filling.prefilled)}
            error={faultOf(filling, field.name)}
            onChange={(answer) => filling.answer(field.name, answer)}
          />
        ))}
      </SimpleGrid>
      {template.asksPrefilled && (
        <NativeSelect
          label={LABELS["documents.*.prefilled"]}
          description="This form has answers, marks or sums of its own."
          data={[
            { value: "", label: "Tell me what they are" },
            ...PREFILLED_CHOICES.map(([value, label]) => ({ value, label })),
          ]}
          value={filling.prefilled ?? ""}
          onChange={({ target }) =>
            filling.setPrefilled(PREFILLED_POLICIES.find((one) => one === target.value))
          }
        />
      )}
      <Divider />
      <Problems problems={make.error?.problems} />
      <Group align="flex-end" gap="sm">
        <TextInput
          label="File name"
          placeholder={title}
          maxLength={200}
          flex="1 1 150px"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <NativeSelect
          label="Numbers and dates"
          flex="1 1 150px"
          data={localeChoices(locale)}
          value={locale}
          onChange={(event) => setLocale(event.target.value)}
        />
        {kind !== "pdf" && (
          <SegmentedControl
            aria-label="Format"
            value={format}
            onChange={setFormat}
            data={[
              { value: "pdf", label: "PDF" },
              { value: "office", label: formatOf(kind).label },
            ]}
          />
        )}
      </Group>
      <Group justify="flex-end" gap="xs">
        <Button variant="default" disabled={!hasTyping(answers)} onClick={filling.startAgain}>
          Start again
        </Button>
        <Button type="submit" loading={make.isPending}>
          Make document
        </Button>
      </Group>
      <Modal opened={!!pdf} onClose={() => setPdf(undefined)} title={pdf?.name} size="lg">
        {pdf && (
          <Stack>
            <Button leftSection={<IconDownload size={18} />} onClick={() => save(pdf)} data-autofocus>
              Download
            </Button>
            <PdfPages file={pdf} label={pdf.name} />
          </Stack>
        )}
      </Modal>
    </Stack>
  );
}
