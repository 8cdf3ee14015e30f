import { Alert, Button, Group, Modal, SimpleGrid, Stack, TextInput } from "@mantine/core";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { NumberField } from "../shared/number-field.tsx";
import { type Output, useAction } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { useUnsaved } from "../shared/unsaved.tsx";
import { Copyable } from "./copyable.tsx";

type Props = Pick<Output<"listApiKeys">, "defaults" | "highest"> & { onClose(): void };

const LIMITS = [
  ["documents", "Documents in all"],
  ["perMinute", "Requests a minute"],
  ["concurrent", "Requests at once"],
  ["seconds", "Seconds for a request"],
] as const;

/** The key lives only in this dialog's state. */
export function NewKey({ defaults, highest, onClose }: Props): ReactNode {
  const [name, setName] = useState("");
  const [until, setUntil] = useState("");
  const [limits, setLimits] = useState<Record<string, number | string>>({});
  const create = useAction("createApiKey", ["listApiKeys"]);
  const secret = create.data?.secret;
  const guard = useUnsaved(!secret && [name, until, ...Object.values(limits)].some((value) => value !== ""));
  const cancel = (): void => guard(onClose);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const given = Object.entries(limits).flatMap(([limit, value]) =>
      value === "" ? [] : [[limit, Number(value)]],
    );
    create.mutate({ name, limits: Object.fromEntries(given), until: until || undefined });
  }

  return (
    <Modal
      opened
      onClose={cancel}
      title={secret ? "Your new key" : "New API key"}
      closeOnClickOutside={!secret}
    >
      {secret ? (
        <Stack>
          <Alert color="yellow">Copy it now, and keep it like a password. It cannot be shown again.</Alert>
          <Copyable label="API key" text={secret} />
          <Button ml="auto" onClick={onClose} autoFocus>
            Done
          </Button>
        </Stack>
      ) : (
        <Stack component="form" onSubmit={submit}>
          <TextInput
            label="Name"
            description="What will use it, such as Web shop."
            required
            maxLength={100}
            data-autofocus
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          <SimpleGrid cols={2} style={{ alignItems: "end" }}>
            {LIMITS.map(([limit, label]) => (
              <NumberField
                key={limit}
                label={label}
                placeholder={String(defaults[limit])}
                error={Number(limits[limit]) > highest[limit] && `At most ${highest[limit]}.`}
                value={limits[limit] ?? ""}
                onChange={(value) => setLimits({ ...limits, [limit]: value })}
              />
            ))}
          </SimpleGrid>
          <TextInput
            type="date"
            label="Last day"
            description="In UTC. Without one, it works until you revoke it."
            value={until}
            onChange={(event) => setUntil(event.target.value)}
          />
          <Problems problems={create.error?.problems} />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={cancel}>
              Cancel
            </Button>
            <Button type="submit" loading={create.isPending}>
              Create key
            </Button>
          </Group>
        </Stack>
      )}
    </Modal>
  );
}
