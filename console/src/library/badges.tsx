import { Badge, Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { TemplateCard } from "./library.ts";

const FATES = { moved: "Moved out of the folder", trashed: "In Drive's trash", lost: "Gone from Drive" };

export function Badges({ template }: { template: TemplateCard }): ReactNode {
  const { deployedAt, removedAt, hasChanged, fate, isBroken } = template;
  if (removedAt !== undefined) return <Badge color="gray">Deleted</Badge>;
  return (
    <Group gap={6}>
      {isBroken && <Badge color="red">Has a mistake</Badge>}
      {deployedAt === undefined ? (
        <Badge color="gray">Not deployed</Badge>
      ) : (
        <Badge color="green">Deployed</Badge>
      )}
      {hasChanged && <Badge color="yellow">Changed since</Badge>}
      {fate && <Badge color={fate === "moved" ? "yellow" : "red"}>{FATES[fate]}</Badge>}
    </Group>
  );
}
