import { Group, NativeSelect, Stack, Switch, Text } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import type { Draft, RecordChoice, TemplatePages } from "../../../../app/console/workflows/contract.ts";
import { useAnswer } from "../../shared/operations.ts";
import { Problems } from "../../shared/problems.tsx";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import { valueAt } from "../draft/yaml.ts";
import { useItems } from "../inputs/layout.tsx";
import { useSoughtBox } from "../inputs/seeking.ts";
import { RecordPicker } from "../preview/records.tsx";
import { idOfBox, PlacedBox } from "./box.tsx";
import { BoxSettings } from "./box-settings.tsx";
import { KINDS, type Kind, tagFor, useFieldNames } from "./content.tsx";
import type { PointOf } from "./dragging.ts";
import { backToPage, KEYS_HINT, SETTINGS } from "./focus.ts";
import { FormFieldSettings, FormSpot } from "./form-field.tsx";
import type { Point, Rectangle, Size } from "./geometry.ts";
import { NewBoxButton } from "./palette.tsx";
import { Picture, useFilledPage } from "./picture.tsx";

const ZOOMS = ["100", "150", "200", "300"].map((value) => ({
  value,
  label: value === "100" ? "Fit" : `${value}%`,
}));

interface Props {
  document: number;
  /** A draft of the template alone, which the boxes do not change. */
  template: Draft;
  layout: TemplatePages;
}

/** A page with its boxes and form fields, and the settings of the one that is chosen. */
export function Workbench({ document: position, template, layout }: Props): ReactNode {
  const { get, set, check } = useEditing();
  const [number, setNumber] = useState(1);
  const [zoom, setZoom] = useState("100");
  /** A box's position, or a form field's name. */
  const [selected, select] = useState<number | string>();
  const [isFilled, setFilled] = useState(false);
  const [record, setRecord] = useState<RecordChoice>();
  const [paper, setPaper] = useState<HTMLDivElement | null>(null);
  const page = (layout.pages[number - 1] ?? layout.pages[0]) as Size;
  const blank = useAnswer("drawTemplatePage", { draft: template, page: number }, { staleTime: 60_000 });
  const filled = useFilledPage({ document: position, page: number }, record?.key, isFilled);
  const hasValues = isFilled && !!filled.data;
  const picture = hasValues ? filled.data : blank.data;

  const boxes = useItems(["documents", position, "place"]);
  const names = useFieldNames();
  const { keys, namesakes } = check.data?.forms[position] ?? {};
  const propsOf = (field: TemplatePages["fields"][number]) => ({
    field,
    path: ["documents", position, "fields", asText(valueAt(keys, [field.name])) || field.name],
    namesake: asText(valueAt(namesakes, [field.name])),
  });
  const chosenBox = boxes.find(({ index }) => index === selected);
  const chosenField = layout.fields.find(({ name }) => name === selected);

  useSoughtBox(selected, (box, on) => {
    select(box);
    setNumber(Math.min(on, layout.pages.length));
  });

  const pointOf: PointOf = ({ clientX, clientY }) => {
    const { left = 0, top = 0, width = 1 } = paper?.getBoundingClientRect() ?? {};
    return { x: ((clientX - left) * page.width) / width, y: ((clientY - top) * page.width) / width };
  };

  /** The middle of what is in view, and a little lower each time, so that new boxes do not hide each other. */
  function inView(): Point {
    const [own, frame] = [paper, paper?.parentElement].map((one) => one?.getBoundingClientRect()) as [
      DOMRect,
      DOMRect,
    ];
    const [top, bottom] = [Math.max(own.top, frame.top, 0), Math.min(own.bottom, frame.bottom, innerHeight)];
    const { x, y } = pointOf({ clientX: frame.left + frame.width / 2, clientY: (top + bottom) / 2 });
    return { x, y: y + (boxes.length % 5) * 26 };
  }

  function add(kind: Kind, box: Rectangle): void {
    const used = JSON.stringify(boxes.map(({ path }) => get([...path, "text"])));
    const field = names.find((name) => !used.includes(`${name}}}`)) ?? names[0] ?? "Name";
    flushSync(() => {
      set(["documents", position, "place", boxes.length], {
        text: tagFor(kind, field),
        page: number,
        ...box,
      });
      select(boxes.length);
    });
    document.getElementById(idOfBox(boxes.length))?.focus();
  }

  function remove(index: number): void {
    set(["documents", position, "place", index], undefined);
    select(undefined);
    paper?.parentElement?.focus();
  }

  return (
    <div className="placing-columns">
      <Stack gap="xs">
        <Group gap="xs" justify="space-between">
          <Group gap="xs" role="group" aria-label="New boxes">
            {(Object.keys(KINDS) as Kind[]).map((kind) => (
              <NewBoxButton
                key={kind}
                {...{ kind, page, paper, pointOf }}
                usual={inView}
                onAdd={(box) => add(kind, box)}
              />
            ))}
          </Group>
          <Group gap="xs">
            <Switch label="Preview" checked={isFilled} onChange={({ target }) => setFilled(target.checked)} />
            {layout.pages.length > 1 && (
              <NativeSelect
                size="xs"
                aria-label="Page"
                data={layout.pages.map((_, index) => ({
                  value: `${index + 1}`,
                  label: `Page ${index + 1} of ${layout.pages.length}`,
                }))}
                value={number}
                onChange={({ target }) => {
                  setNumber(Number(target.value));
                  select(undefined);
                }}
              />
            )}
            <NativeSelect
              size="xs"
              aria-label="Zoom"
              data={ZOOMS}
              value={zoom}
              onChange={({ target }) => setZoom(target.value)}
            />
          </Group>
        </Group>
        {isFilled && <RecordPicker record={record} onChange={setRecord} />}
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard must be able to do. */}
        <section className="placing-frame" aria-label={`Page ${number}`} tabIndex={0}>
          <div
            ref={setPaper}
            className="placing-paper"
            data-filled={hasValues || undefined}
            style={{ width: `${zoom}%`, aspectRatio: `${page.width} / ${page.height}` }}
          >
            {picture && (
              <Picture file={picture} alt={hasValues ? "The page, filled in" : "The template's page"} />
            )}
            {layout.fields.flatMap((field) =>
              field.boxes.map(
                (box) =>
                  box.page === number && (
                    <FormSpot
                      key={`${field.name} ${box.x} ${box.y}`}
                      {...{ ...propsOf(field), box, page }}
                      isSelected={field === chosenField}
                      onSelect={() => select(field.name)}
                    />
                  ),
              ),
            )}
            {boxes.map(
              ({ path, index, key }) =>
                // One that is on no page of the template shows on the last, where it can be corrected.
                Math.min(Number(get([...path, "page"])) || 1, layout.pages.length) === number && (
                  <PlacedBox
                    key={key}
                    {...{ path, index, page, pointOf }}
                    isSelected={index === selected}
                    onSelect={() => select(index)}
                    onRemove={() => remove(index)}
                  />
                ),
            )}
          </div>
        </section>
      </Stack>
      <Stack
        gap="xs"
        component="section"
        aria-label="What is chosen"
        id={SETTINGS}
        key={selected}
        onKeyDown={backToPage}
      >
        <Problems problems={(blank.error ?? (isFilled ? filled.error : null))?.problems} />
        {chosenBox && (
          <BoxSettings
            path={chosenBox.path}
            fonts={layout.fonts}
            pageCount={layout.pages.length}
            onPage={setNumber}
            onRemove={() => remove(chosenBox.index)}
          />
        )}
        {chosenField && <FormFieldSettings {...propsOf(chosenField)} />}
        {!chosenBox && !chosenField && (
          <Text size="sm">
            {layout.fields.length > 0 &&
              "Choose one of the form's fields to say what fills it. Green ones are matched. "}
            Drag Text, QR code or Picture onto the page to add a box. Text shrinks to fit its box.
          </Text>
        )}
        <Text size="xs" c="dimmed" id={KEYS_HINT}>
          Arrow keys move a box by a point, or by ten with Alt. With Shift they resize it. Enter leads to its
          settings, Escape leads back, and Delete removes it.
        </Text>
      </Stack>
    </div>
  );
}
