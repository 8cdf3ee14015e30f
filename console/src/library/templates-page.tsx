import {
  Box,
  Button,
  Card,
  Group,
  SegmentedControl,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
} from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconBrandGoogleDrive, IconFiles, IconSearch } from "@tabler/icons-react";
import { type ReactNode, useState } from "react";
import { Link, useNavigate } from "react-router";
import { formatOf } from "../../../engine/formats/index.ts";
import { ChooseFile } from "../shared/buttons.tsx";
import { DrivePicker } from "../shared/drive-picker.tsx";
import { Empty } from "../shared/empty.tsx";
import { TEMPLATE_FILES, uploadOf } from "../shared/files.ts";
import { Loaded } from "../shared/loaded.tsx";
import { type Input, useAction, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { Problems, sayFailed } from "../shared/problems.tsx";
import { Badges } from "./badges.tsx";
import { FollowedFolder } from "./followed-folder.tsx";
import { LIBRARY, type TemplateCard } from "./library.ts";
import { Thumbnail } from "./thumbnail.tsx";

function Tile({ template }: { template: TemplateCard }): ReactNode {
  const { id, title, kind, owner } = template;
  const me = useAnswer("whoAmI", {}, { refetchOnMount: false }).data;
  return (
    <Card component={Link} to={`/templates/${id}`} padding={0}>
      <Box
        bg="var(--backdrop)"
        px="md"
        pt="md"
        style={{ aspectRatio: "4 / 3", overflow: "hidden" }}
        aria-hidden
      >
        <Thumbnail template={template} width={520} />
      </Box>
      <Stack gap={6} p="sm">
        <Text fw={600} size="sm" lineClamp={2} style={{ overflowWrap: "anywhere" }}>
          {title}
        </Text>
        <Text size="xs" c="dimmed" truncate>
          {formatOf(kind).noun}
          {me && me.address !== owner && ` · ${owner}`}
        </Text>
        <Badges template={template} />
      </Stack>
    </Card>
  );
}

function TemplateGrid({ templates }: { templates: TemplateCard[] }): ReactNode {
  const [search, setSearch] = useState("");
  const [view, setView] = useState("kept");
  if (templates.length === 0)
    return (
      <Empty icon={IconFiles} title="No templates yet">
        A template is a document, presentation or spreadsheet with tags such as {"{{Name}}"} where the details
        go. Upload one, or pick one from Drive.
      </Empty>
    );
  const deleted = templates.filter(({ removedAt }) => removedAt !== undefined);
  const shown = templates.filter(
    ({ removedAt, title, name, owner }) =>
      (removedAt === undefined) === (view === "kept") &&
      `${title} ${name} ${owner}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      <Group justify="space-between" gap="sm">
        <TextInput
          type="search"
          aria-label="Search templates"
          placeholder="Search"
          leftSection={<IconSearch size={16} />}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
          w={{ base: "100%", xs: 280 }}
        />
        <SegmentedControl
          aria-label="Show"
          value={view}
          onChange={setView}
          data={[
            { value: "kept", label: `In use (${templates.length - deleted.length})` },
            { value: "deleted", label: `Deleted (${deleted.length})` },
          ]}
        />
      </Group>
      {shown.length === 0 && (
        <Empty icon={IconSearch} title={search ? "No template matches" : "Nothing here"} />
      )}
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3, lg: 4 }}>
        {shown.map((template) => (
          <Tile key={template.id} template={template} />
        ))}
      </SimpleGrid>
    </>
  );
}

export function TemplatesPage(): ReactNode {
  const library = useAnswer("listLibrary", {});
  const adding = useAction("addLibraryTemplate", LIBRARY);
  const [isPicking, { open, close }] = useDisclosure();

  const navigate = useNavigate();
  const add = (input: Input<"addLibraryTemplate">): void =>
    adding.mutate(input, { onSuccess: ({ id }) => navigate(`/templates/${id}`) });

  const upload = (chosen: File): Promise<void> => uploadOf(chosen).then((file) => add({ file }), sayFailed);

  const actions = (
    <>
      <Button variant="default" leftSection={<IconBrandGoogleDrive size={18} />} onClick={open}>
        Pick from Drive
      </Button>
      <ChooseFile accept={TEMPLATE_FILES} onChoose={upload} loading={adding.isPending}>
        Upload
      </ChooseFile>
    </>
  );
  return (
    <Page
      title="Templates"
      description="Make a document by hand, or let your other software ask for it."
      actions={actions}
    >
      <Problems problems={adding.error?.problems} />
      <Loaded answer={library}>
        {({ templates, folder }) => (
          <>
            <FollowedFolder folder={folder} />
            <TemplateGrid templates={templates} />
          </>
        )}
      </Loaded>
      <DrivePicker
        kind="template"
        opened={isPicking}
        onClose={close}
        onPick={({ id }) => add({ driveId: id })}
      />
    </Page>
  );
}
