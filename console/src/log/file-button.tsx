import { Button } from "@mantine/core";
import { IconDownload, IconExternalLink } from "@tabler/icons-react";
import type { ReactNode } from "react";
import type { Detail } from "../../../app/console/log/views.ts";
import { save } from "../shared/files.ts";
import { type Input, useAction } from "../shared/operations.ts";
import { sayFailed } from "../shared/problems.tsx";

const LOOK = { variant: "default", size: "xs", maw: "100%" } as const;

export function EarlierFileButton({ id, path }: { id: string; path: string }): ReactNode {
  const { mutate, isPending } = useAction("earlierFile");
  return (
    <Button
      {...LOOK}
      loading={isPending}
      leftSection={<IconDownload size={16} />}
      onClick={() => mutate({ id, path }, { onSuccess: save, onError: sayFailed })}
    >
      {path.split("/").at(-1)}, as it was before
    </Button>
  );
}

export function MailFileButton({ of, name }: { of: Input<"mailFile">; name: string }): ReactNode {
  const { mutate, isPending } = useAction("mailFile");
  return (
    <Button
      {...LOOK}
      loading={isPending}
      leftSection={<IconDownload size={16} />}
      onClick={() => mutate(of, { onSuccess: save, onError: sayFailed })}
    >
      {name}
    </Button>
  );
}

export function FileButton({
  id,
  file: { link, name, document, format },
}: {
  id: string;
  file: Detail["files"][number];
}): ReactNode {
  const { mutate, isPending } = useAction("entryFile");

  return link ? (
    <Button
      {...LOOK}
      component="a"
      href={link}
      target="_blank"
      rel="noreferrer"
      leftSection={<IconExternalLink size={16} />}
    >
      {name}
    </Button>
  ) : (
    <Button
      {...LOOK}
      loading={isPending}
      leftSection={<IconDownload size={16} />}
      onClick={() => mutate({ id, document, format }, { onSuccess: save, onError: sayFailed })}
    >
      {name}
    </Button>
  );
}
