import { Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import type { PdfField } from "../../../../schemas/pdf-template.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { labelOfField } from "../inputs/field-menu.tsx";
import { errorsAmong, useFindings } from "../inputs/findings.tsx";
import { ContentInputs, captionOf } from "./content.tsx";
import { choosing } from "./focus.ts";
import { type Rectangle, type Size, styleOf } from "./geometry.ts";

const HINTS: Record<PdfField["kind"], string> = {
  text: "Text.",
  checkbox: "A tick box, which a value such as Yes ticks.",
  radio: "Buttons, of which the value chooses one.",
  dropdown: "A list, from which the value chooses one.",
  list: "A list, from which the value chooses.",
  image: "A picture.",
};

/** Forms often name their fields such as `f1_02[0]`. */
const titleOf = ({ name, tooltip }: PdfField): string =>
  tooltip?.trim() || name.slice(name.lastIndexOf(".") + 1);

interface Props {
  /** Of its setting. */
  path: Path;
  field: PdfField;
  /** The record's field that fills it unless its setting says otherwise. */
  namesake: string;
}

interface SpotProps extends Props {
  box: Rectangle;
  page: Size;
  isSelected: boolean;
  onSelect(): void;
}

/** One of the places where a form's field shows. */
export function FormSpot({ path, field, namesake, box, page, isSelected, onSelect }: SpotProps): ReactNode {
  const written = useEditing().get(path);
  const caption = written === undefined ? labelOfField(namesake) : captionOf(asText(written));
  const hasError = errorsAmong(useFindings(path)).length > 0;
  const label = `${titleOf(field)}: ${caption || "not matched"}${hasError ? ", to fix" : ""}`;
  return (
    <button
      type="button"
      className="placing-field"
      style={styleOf(box, page)}
      aria-label={`Form field ${label}`}
      title={label}
      aria-pressed={isSelected}
      data-matched={!!caption || undefined}
      data-error={hasError || undefined}
      onClick={choosing(onSelect)}
    >
      {caption && <span className="placing-caption">{caption}</span>}
    </button>
  );
}

export function FormFieldSettings({ path, field, namesake }: Props): ReactNode {
  const { name, kind, options, value } = field;
  return (
    <>
      <div style={{ overflowWrap: "anywhere" }}>
        <Title order={3}>{titleOf(field)}</Title>
        <Text size="sm" c="dimmed">
          {HINTS[kind]}{" "}
          {options.length > 1 &&
            `It offers: ${options.slice(0, 20).join(", ")}${options.length > 20 ? " and more" : ""}. `}
          {value && `It is prefilled with "${value}". `}
          {titleOf(field) !== name && `The form calls it ${name}.`}
        </Text>
      </div>
      <ContentInputs
        path={path}
        kinds={kind === "image" ? ["IMAGE", "QRCODE"] : ["text"]}
        usual={namesake ? `${labelOfField(namesake)}, by its name` : "None, unless its name matches"}
      />
    </>
  );
}
