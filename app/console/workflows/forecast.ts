import { batchesOf } from "../../core/paging.ts";
import type { Store } from "../../core/ports/store.ts";
import type { Confirm } from "../../intake/source.ts";
import { forecastOf, type RecordChange } from "../../operations/forecast/changes.ts";
import { forecastIntake } from "../../operations/forecast/dry-run.ts";
import type { Session } from "../session/operation.ts";
import { examineDraft } from "./check.ts";
import type { Input, Outputs } from "./contract.ts";
import { openDraft } from "./draft.ts";
import { obstacleToRows } from "./rows.ts";

/** Whether anything would happen. It is no news that a record stays held over a limit. */
async function isEventful(store: Store, changes: readonly RecordChange[]): Promise<boolean> {
  if (changes.some(({ action }) => action !== "unchanged" && action !== "held")) return true;
  for (const ids of batchesOf(changes.flatMap(({ action, id = "" }) => (action === "held" ? id : []))))
    if ((await store.getMany("generations", ids)).some((entry) => entry?.held?.kind !== "limit")) return true;
  return false;
}

export async function forecastDraft(
  session: Session,
  { draft: input, ...answer }: Input<"forecastDraft">,
): Promise<Outputs["forecastDraft"]> {
  const draft = await openDraft(session, input);
  const { start } = await examineDraft(draft);
  if (!start) return null;
  const { actor, ports } = session;
  const { id, checked } = start;
  if (await obstacleToRows(draft, start, answer.asNew)) return null;
  const account = ports.workflows.accountOf(draft.owner);
  const { destination } = account.outputs(checked.version.settings);
  const { metering } = await ports.log.account({ ...actor, address: draft.owner });
  let doubt: string | undefined;
  const confirm: Confirm = async ({ cause }) => {
    doubt = cause;
  };
  const { changes, earlier } = await forecastIntake(
    { ...ports, destination, metering, fileLoader: account.fileLoader, converter: account.converter },
    start,
    {
      id,
      file: checked.file,
      stillExists: ports.workflows.repository.stillExists,
      smtp: undefined,
      warn() {},
    },
    { ...answer, confirm, since: (await ports.store.get("intakes", id))?.since },
  );
  return { ...forecastOf(changes), doubt, earlier, isEventful: await isEventful(ports.store, changes) };
}
