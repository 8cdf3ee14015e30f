import { ActionIcon, Anchor, Button, type ButtonProps, Group, Paper, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconBrandGoogleDrive, IconDownload, IconFile, IconFolder } from "@tabler/icons-react";
import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { DriveKind, Uploaded } from "../../../../app/console/workflows/contract.ts";
import { googleIdIn } from "../../../../schemas/google-links.ts";
import { ChooseFile } from "../../shared/buttons.tsx";
import { DrivePicker } from "../../shared/drive-picker.tsx";
import { save, TEMPLATE_FILES, uploadOf } from "../../shared/files.ts";
import { call, type Input, useAction, useAnswer } from "../../shared/operations.ts";
import { sayFailed } from "../../shared/problems.tsx";
import { useEditing } from "../draft/editing.ts";
import { RemoveButton } from "./layout.tsx";

const TABLES = ".csv,.tsv,.xlsx,.xlsm,.xltx,.xls,.ods,.json";
const ACCEPTED = {
  template: TEMPLATE_FILES,
  rows: TABLES,
  lookup: TABLES,
  attachment: undefined,
  font: ".ttf,.otf,.ttc",
};

interface UploadProps extends Pick<ButtonProps, "variant" | "size"> {
  purpose: Input<"uploadFile">["purpose"];
  children: string;
  onUploaded(file: Uploaded): void;
}

export function UploadButton({ purpose, children, onUploaded, ...look }: UploadProps): ReactNode {
  const { mutate, isPending } = useMutation({
    mutationFn: async (file: File) => call("uploadFile", { purpose, file: await uploadOf(file) }),
    onSuccess: onUploaded,
    onError: sayFailed,
  });
  return (
    <ChooseFile
      accept={ACCEPTED[purpose]}
      onChoose={mutate}
      variant="default"
      size="xs"
      {...look}
      loading={isPending}
    >
      {children}
    </ChooseFile>
  );
}

interface DriveProps {
  kind: DriveKind;
  children: string;
  onPick(address: string): void;
}

export function DriveButton({ kind, children, onPick }: DriveProps): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" size="xs" leftSection={<IconBrandGoogleDrive size={16} />} onClick={open}>
        {children}
      </Button>
      <DrivePicker kind={kind} opened={isOpen} onClose={close} onPick={({ address }) => onPick(address)} />
    </>
  );
}

interface ChosenProps {
  /** An address in Drive, or a path. */
  place: string;
  isFolder?: boolean;
  /** Where it is known already. */
  name?: string | undefined;
  note?: string | undefined;
  onRemove?(): void;
}

const isDriveAddress = (place: string): boolean => place.startsWith("https://") && !!googleIdIn(place);

/** What Drive calls it, or else the place as it is written. */
export function useNameOf(place: string, isFolder = false): string {
  const { data } = useAnswer(
    "browseDrive",
    { kind: isFolder ? "folder" : "any", search: place },
    { enabled: isDriveAddress(place), staleTime: 60_000 },
  );
  return (data?.isConnected && data.items[0]?.name) || place;
}

/** A chosen file or folder, by its name. */
export function Chosen({ place, isFolder, name, note, onRemove }: ChosenProps): ReactNode {
  const { draft } = useEditing();
  const isInDrive = isDriveAddress(place);
  const found = useNameOf(name ? "" : place, isFolder);
  const download = useAction("downloadFile");
  const file = draft.files.find(({ path }) => path === place);
  const shown = name ?? found;
  const Icon = isFolder ? IconFolder : isInDrive ? IconBrandGoogleDrive : IconFile;
  return (
    <Paper withBorder pl="sm" pr={4} bg="var(--backdrop)">
      <Group gap="xs" wrap="nowrap" mih={42}>
        <Icon size={18} stroke={1.6} style={{ flex: "none" }} />
        <Text size="sm" fw={520} truncate flex={1}>
          {isInDrive ? (
            <Anchor href={place} target="_blank" rel="noreferrer" inherit>
              {shown}
            </Anchor>
          ) : (
            shown
          )}
        </Text>
        {note && (
          <Text size="xs" c="dimmed" pr="xs">
            {note}
          </Text>
        )}
        {file && (
          <ActionIcon
            variant="subtle"
            color="gray"
            size="lg"
            aria-label={`Download ${shown}`}
            title="Download"
            loading={download.isPending}
            onClick={() => download.mutate({ id: draft.id, file }, { onSuccess: save, onError: sayFailed })}
          >
            <IconDownload size={18} stroke={1.6} />
          </ActionIcon>
        )}
        {onRemove && <RemoveButton what={shown} onClick={onRemove} />}
      </Group>
    </Paper>
  );
}
