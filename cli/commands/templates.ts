import { existsSync } from "node:fs";
import { type Deployed, type DeployPorts, deployTemplate, redeployTemplate } from "../../app/api/deploy.ts";
import { listKeys } from "../../app/api/keys.ts";
import { listTemplates, removeTemplate, restoreTemplate } from "../../app/api/templates.ts";
import { sourceOf } from "../../app/documents/open-template.ts";
import { readLocalFile } from "../../infra/local/read-file.ts";
import { systemClock as clock } from "../../infra/local/system-clock.ts";
import { withDeployPorts } from "../../infra/runtimes/deploying.ts";
import { withStore } from "../../infra/runtimes/either-store.ts";
import { describeProblem, placed } from "../../schemas/problem.ts";
import type { DeployedTemplate } from "../../schemas/stored-api.ts";
import { isoTime, print, printJson, say, warn } from "../output.ts";
import { namedOwner, type OwnedFlags, ownerOf, warnOfOtherOwner } from "../owner.ts";

const shown = ({ name, owner, kind, source, tabs, deployedAt, removedAt }: DeployedTemplate): object => ({
  ...{ id: name, owner, kind, source, tabs },
  deployedAt: isoTime(deployedAt),
  removedAt: isoTime(removedAt),
});

function printTabs({ tabs }: DeployedTemplate): void {
  for (const { gid, name } of tabs) print(`  gid ${gid}  ${name}`);
}

export async function deploy(given: string, flags: OwnedFlags & { id: string }): Promise<void> {
  const source = await sourceOf(given, { exists: existsSync, readFile: readLocalFile }).catch((error) =>
    Promise.reject(placed(given, error)),
  );
  await deploying(flags, (ports, owner) => deployTemplate(ports, owner, flags.id, source));
}

export const redeploy = (id: string, flags: OwnedFlags): Promise<void> =>
  deploying(flags, (ports, owner) => redeployTemplate(ports, owner, id));

async function deploying(
  flags: OwnedFlags,
  operation: (ports: DeployPorts, owner: string) => Promise<Deployed>,
): Promise<void> {
  const owner = await ownerOf(flags);
  const { template, isNew, warnings } = await withDeployPorts(flags, owner, async (ports) => {
    const keys = (await listKeys(ports.store)).filter(({ revokedAt }) => revokedAt === undefined);
    warnOfOtherOwner(owner, "keys", keys);
    return operation(ports, owner);
  });
  for (const warning of warnings) warn(warning);
  if (flags.json) return printJson({ ...shown(template), warnings: warnings.map(describeProblem) });
  print(`The template ${template.name} is ${isNew ? "deployed" : "replaced"}, from ${template.source}.`);
  printTabs(template);
}

export async function list(flags: OwnedFlags): Promise<void> {
  const templates = await withStore(flags, (store) => listTemplates(store, namedOwner(flags)));
  if (templates.length === 0) say("There are no templates.");
  if (flags.json) return printJson(templates.map(shown));
  for (const template of templates) {
    const { name, owner, source, deployedAt, removedAt } = template;
    print(
      `${name}  ${owner}  ${source}  ${removedAt === undefined ? (isoTime(deployedAt) ?? "not deployed") : "removed"}`,
    );
    printTabs(template);
  }
}

export async function remove(id: string, flags: OwnedFlags): Promise<void> {
  const owner = await ownerOf(flags);
  const template = await withStore(flags, (store) => removeTemplate({ store, clock }, owner, id));
  if (flags.json) printJson(shown(template));
  else print(`The template ${id} is removed. paperline templates restore brings it back.`);
}

export async function restore(id: string, flags: OwnedFlags): Promise<void> {
  const owner = await ownerOf(flags);
  const template = await withStore(flags, (store) => restoreTemplate({ store }, owner, id));
  if (flags.json) printJson(shown(template));
  else print(`The template ${id} is restored.`);
}
