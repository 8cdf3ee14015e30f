import { z } from "zod";
import { tidy } from "../../engine/rows/names.ts";
import { ProblemError } from "../../schemas/problem.ts";
import { type ImportedJob, readAutocratJobs } from "../autocrat/import.ts";
import { outlineOf } from "../workflows/outline.ts";
import { operation, type Session } from "./session/operation.ts";
import { createWorkflow } from "./workflows/save.ts";
import { listSummaries } from "./workflows/visible.ts";

export interface MovedJob extends Omit<ImportedJob, "text"> {
  /** `known` was imported before, and is left as it is. */
  outcome: "created" | "known" | "failed";
  workflowId?: string;
}

const takesOver = z.object({
  source: z.object({
    statusColumn: z.coerce.string().default("Status"),
    autocrat: z.object({ job: z.coerce.string() }),
  }),
});

interface Earlier {
  id: string;
  statusColumn: string;
}

/** The actor's workflows that have taken this sheet's jobs over, by their own names and their jobs'. */
async function earlierImports(session: Session, sheet: string): Promise<Map<string, Earlier>> {
  const found = new Map<string, Earlier>();
  for (const { id, name } of await listSummaries(session, { source: sheet })) {
    const text = await session.ports.workflows.repository.textOf(id);
    const source = takesOver.safeParse(outlineOf(text ?? "").values).data?.source;
    if (!source) continue;
    const [job, earlier] = [tidy(source.autocrat.job), { id, statusColumn: source.statusColumn }];
    if (!found.has(job)) found.set(job, earlier);
    found.set(name, earlier);
  }
  return found;
}

async function move(
  session: Session,
  { text, ...job }: ImportedJob,
  known: string | undefined,
): Promise<MovedJob> {
  if (known) return { ...job, outcome: "known", workflowId: known };
  if (text === undefined) return { ...job, outcome: "failed" };
  try {
    return { ...job, outcome: "created", workflowId: (await createWorkflow(session, { text })).id };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { ...job, outcome: "failed", notes: [...error.problems] };
  }
}

export const AUTOCRAT_OPERATIONS = {
  importAutocrat: operation(z.object({ sheet: z.string().max(2000) }), async (session, { sheet }) => {
    const earlier = await earlierImports(session, sheet);
    const columns = new Map([...earlier].map(([name, { statusColumn }]) => [name, statusColumn]));
    const jobs = await readAutocratJobs(await session.ports.sheetsOf(session.actor.address), sheet, columns);
    const moved: MovedJob[] = [];
    for (const job of jobs) moved.push(await move(session, job, earlier.get(job.name)?.id));
    return moved;
  }),
};
