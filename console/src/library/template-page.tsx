import { Alert, Anchor, Button, Card, Grid, Group, Stack, Tabs, Text } from "@mantine/core";
import { modals } from "@mantine/modals";
import { IconArrowBackUp, IconExternalLink, IconTrash } from "@tabler/icons-react";
import type { ReactNode } from "react";
import { Link, useParams } from "react-router";
import { inPerson } from "../../../schemas/unnamed-owner.ts";
import { ChooseFile } from "../shared/buttons.tsx";
import { TEMPLATE_FILES, uploadOf } from "../shared/files.ts";
import { Loaded } from "../shared/loaded.tsx";
import { useAction, useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { Problems, sayDone, sayFailed } from "../shared/problems.tsx";
import { Badges } from "./badges.tsx";
import { Deployment } from "./deployment.tsx";
import { DocumentForm } from "./document-form.tsx";
import { useFilling } from "./filling.ts";
import { FillingPreview } from "./filling-preview.tsx";
import { inDrive, LIBRARY, type TemplateDetail, useDriveCheck } from "./library.ts";
import { MadeDocuments } from "./made-documents.tsx";
import { Thumbnail } from "./thumbnail.tsx";

const FATES = {
  moved: "Its file has left the folder that you follow. It still works, and edits to it still show up here.",
  trashed: "Its file is in Drive's trash. Paperline goes on using its last copy.",
  lost: "Its file was deleted from Drive, or is no longer shared with you. Paperline goes on using its last copy.",
};

function Actions({ template }: { template: TemplateDetail }): ReactNode {
  const { id, title, driveId, deployedAt, removedAt, fate } = template;
  const replace = useAction("replaceLibraryTemplate", LIBRARY);
  const remove = useAction("deleteLibraryTemplate", LIBRARY);
  const restore = useAction("restoreLibraryTemplate", LIBRARY);

  const saying = (message: string) => ({ onSuccess: () => sayDone(message), onError: sayFailed });

  const upload = (chosen: File): Promise<void> =>
    uploadOf(chosen).then((file) => replace.mutate({ id, file }, saying("The file is replaced.")), sayFailed);
  const askToDelete = (): string =>
    modals.openConfirmModal({
      title: `Delete ${title}?`,
      children: (
        <Text size="sm">
          {deployedAt !== undefined && "Software that asks for it will be refused. "}
          {driveId && "The file in Drive stays. "}You can restore it at any time.
        </Text>
      ),
      labels: { confirm: "Delete", cancel: "Keep it" },
      confirmProps: { color: "red.9" },
      onConfirm: () => remove.mutate({ id }, { onError: sayFailed }),
    });

  if (removedAt !== undefined)
    return (
      <Button
        leftSection={<IconArrowBackUp size={18} />}
        loading={restore.isPending}
        onClick={() => restore.mutate({ id }, { onError: sayFailed })}
      >
        Restore
      </Button>
    );
  return (
    <>
      {driveId && fate !== "lost" && (
        <Button
          component="a"
          href={inDrive(driveId)}
          target="_blank"
          variant="default"
          leftSection={<IconExternalLink size={18} />}
        >
          Open in Drive
        </Button>
      )}
      {!driveId && (
        <ChooseFile accept={TEMPLATE_FILES} onChoose={upload} variant="default" loading={replace.isPending}>
          Replace file
        </ChooseFile>
      )}
      <Button variant="default" leftSection={<IconTrash size={18} />} onClick={askToDelete}>
        Delete
      </Button>
    </>
  );
}

function Detail({ template }: { template: TemplateDetail }): ReactNode {
  const { id, problems, warnings, removedAt, fate } = template;
  const filling = useFilling();
  const isKept = removedAt === undefined;
  const canMake = isKept && problems.length === 0;
  return (
    <>
      {isKept && fate && <Alert color="yellow">{FATES[fate]}</Alert>}
      <Problems problems={problems} />
      <Problems problems={warnings} isWarning />
      <Grid gap="lg">
        <Grid.Col span={{ base: 12, md: 7 }}>
          <Card pt="xs">
            <Tabs key={`${id} ${canMake}`} defaultValue={canMake ? "make" : "documents"}>
              <Tabs.List mb="lg">
                <Tabs.Tab value="make" disabled={!canMake}>
                  Fill in
                </Tabs.Tab>
                <Tabs.Tab value="documents">Documents</Tabs.Tab>
                <Tabs.Tab value="api" disabled={!isKept}>
                  API
                </Tabs.Tab>
              </Tabs.List>
              <Tabs.Panel value="make">
                {canMake && <DocumentForm template={template} filling={filling} />}
              </Tabs.Panel>
              <Tabs.Panel value="documents">
                <MadeDocuments id={id} />
              </Tabs.Panel>
              <Tabs.Panel value="api">
                <Deployment template={template} />
              </Tabs.Panel>
            </Tabs>
          </Card>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 5 }}>
          <Stack gap="xs" pos="sticky" top={72}>
            {canMake ? (
              <FillingPreview template={template} filling={filling} />
            ) : (
              <Thumbnail template={template} width={900} />
            )}
            <Text size="xs" c="dimmed" ta="center" style={{ overflowWrap: "anywhere" }}>
              Belongs to {inPerson(template.owner)}
            </Text>
          </Stack>
        </Grid.Col>
      </Grid>
    </>
  );
}

export function TemplatePage(): ReactNode {
  const { id = "" } = useParams();
  const answer = useAnswer("readLibraryTemplate", { id });
  const check = useDriveCheck();
  const template = answer.data;
  const description = (
    <Group gap="sm">
      <Anchor component={Link} to="/templates" size="sm">
        All templates
      </Anchor>
      {template && <Badges template={template} />}
    </Group>
  );
  return (
    <Page
      title={template?.title ?? "Template"}
      description={description}
      actions={template && <Actions template={template} />}
    >
      {template?.driveId && <Problems isWarning problems={check.error?.problems} />}
      <Loaded answer={answer}>{(data) => <Detail key={data.id} template={data} />}</Loaded>
    </Page>
  );
}
