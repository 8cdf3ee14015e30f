import { Alert, Anchor, Button, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { momentOf } from "../shared/moment.ts";
import { useAction } from "../shared/operations.ts";
import { Problems } from "../shared/problems.tsx";
import { Copyable } from "./copyable.tsx";
import { LIBRARY, type TemplateDetail } from "./library.ts";
import { sampleRequest } from "./sample-request.ts";

export function Deployment({ template }: { template: TemplateDetail }): ReactNode {
  const { id, name, deployedAt, hasChanged, problems, tabs, apiUrl } = template;
  const deploy = useAction("deployLibraryTemplate", LIBRARY);
  const shown = new Set(template.warnings.map(({ cause }) => cause));
  const button = (label: string): ReactNode => (
    <Button
      w="fit-content"
      disabled={problems.length > 0}
      loading={deploy.isPending}
      onClick={() => deploy.mutate({ id })}
    >
      {label}
    </Button>
  );
  return (
    <Stack>
      <Problems problems={deploy.error?.problems} />
      <Problems problems={deploy.data?.warnings.filter(({ cause }) => !shown.has(cause))} isWarning />
      {deployedAt === undefined ? (
        <>
          <Text size="sm">
            Deploying lets your other software, such as a shop, ask for documents from this template. It gets
            the template as it is now, until you deploy it again.
          </Text>
          {button("Deploy")}
        </>
      ) : (
        <>
          {hasChanged && (
            <Alert color="yellow">
              <Stack gap="xs">
                The template has changed since it was deployed. Requests still get the earlier one.
                {button("Deploy the changes")}
              </Stack>
            </Alert>
          )}
          <Text size="sm" c="dimmed">
            Deployed on {momentOf(deployedAt)}. A request needs one of its owner's{" "}
            <Anchor component={Link} to="/keys" underline="always" inherit>
              API keys
            </Anchor>{" "}
            in place of YOUR_KEY.
          </Text>
          <Copyable label="template_id" text={name} />
          {tabs.length > 0 && (
            <Copyable label="Each tab's gid" text={tabs.map((tab) => `${tab.gid}  ${tab.name}`).join("\n")} />
          )}
          <Copyable
            label="A request"
            text={sampleRequest(apiUrl ?? location.origin, template.sampleBody ?? "")}
          />
        </>
      )}
    </Stack>
  );
}
