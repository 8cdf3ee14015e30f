import "./placing.css";
import { Button, Card, Group, Stack, Title } from "@mantine/core";
import { IconArrowLeft, IconDragDrop } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import type { Draft } from "../../../../app/console/workflows/contract.ts";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { Loaded } from "../../shared/loaded.tsx";
import { useAnswer } from "../../shared/operations.ts";
import { useEditing } from "../draft/editing.ts";
import { asText } from "../draft/settings.ts";
import { anchorOf } from "../inputs/anchors.ts";
import { useNameOf } from "../inputs/files.tsx";
import { FindingList, useFindings } from "../inputs/findings.tsx";
import { Workbench } from "./workbench.tsx";

const BACK = "close-pages";
const openerOf = (position: number): string => `open-pages-${position}`;

/** The form and the pages take each other's place, so the focus has to be handed over. */
function useTurning(): (position: number | undefined, focused: string) => void {
  const { showPagesOf } = useEditing();
  return (position, focused) => {
    flushSync(() => showPagesOf(position));
    document.getElementById(focused)?.focus();
  };
}

/** For a document's part of the form. */
export function PageEditorButton({ position }: { position: number }): ReactNode {
  const turn = useTurning();
  const place = ["documents", position, "place"];
  const findings = useFindings(...["place", "fields"].map((key) => ["documents", position, key]));
  return (
    <>
      <FindingList findings={findings} />
      <Group {...anchorOf(["documents", position, "fields"])}>
        <Button
          id={openerOf(position)}
          {...anchorOf(place)}
          variant="light"
          leftSection={<IconDragDrop size={16} />}
          onClick={() => turn(position, BACK)}
        >
          {labelOf(place)}
        </Button>
      </Group>
    </>
  );
}

/** Places boxes on a PDF or a picture, and matches a form's fields. */
export function PageEditor({ position }: { position: number }): ReactNode {
  const { draft, get } = useEditing();
  const turn = useTurning();
  const place = asText(get(["documents", position, "template"]));
  const template: Draft = {
    ...draft,
    text: JSON.stringify({ documents: [{ template: place }], fonts: get(["fonts"]) }),
  };
  const layout = useAnswer("describeTemplatePages", { draft: template }, { gcTime: 0 });
  return (
    <Card component="section" aria-label="The template's pages">
      <Stack>
        <Group gap="sm" wrap="nowrap">
          <Button
            id={BACK}
            variant="default"
            size="xs"
            flex="none"
            leftSection={<IconArrowLeft size={16} />}
            onClick={() => turn(undefined, openerOf(position))}
          >
            Back
          </Button>
          <Title order={2} style={{ overflowWrap: "anywhere" }}>
            {useNameOf(place)}
          </Title>
        </Group>
        <Loaded answer={layout}>
          {(pages) => <Workbench document={position} template={template} layout={pages} />}
        </Loaded>
      </Stack>
    </Card>
  );
}
