import { Button, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconCalendarPlus } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { Uploaded } from "../../../app/console/workflows/contract.ts";
import { Ask } from "./dialogs.tsx";
import { useEditing, withFile } from "./draft/editing.ts";
import { withValue } from "./draft/yaml.ts";
import { UploadButton } from "./inputs/files.tsx";
import type { Saver } from "./use-saving.ts";

/** Runs the next term's or month's file of rows. */
export function NewBatch({ saver }: { saver: Saver }): ReactNode {
  const { draft, sourceKind } = useEditing();
  const [isOpen, { open, close }] = useDisclosure();
  function start(file: Uploaded): void {
    close();
    const next = withFile(draft, ["source", "file"], file);
    void saver.askOrSave({ ...next, text: withValue(next.text, ["enabled"], true) }, true);
  }
  return (
    <>
      <Button
        variant="default"
        leftSection={<IconCalendarPlus size={16} />}
        disabled={sourceKind !== "file"}
        loading={saver.isBusy}
        onClick={open}
      >
        Start a new batch
      </Button>
      {isOpen && (
        <Ask
          title="Start the next term or month"
          onClose={close}
          actions={
            <UploadButton purpose="rows" variant="filled" size="sm" onUploaded={start}>
              Choose the new file
            </UploadButton>
          }
        >
          <Text size="sm">
            Every row of the new file gets its own documents and emails, even if that person was in the last
            file. Earlier documents stay, and numbers go on from where they are. You will see what would go
            out before anything does.
          </Text>
          <Text size="sm" c="dimmed">
            To correct or add to the list that has already run, use “Upload rows” under Source instead.
          </Text>
        </Ask>
      )}
    </>
  );
}
