import type { Values } from "../../engine/language/fill.ts";
import { type Problem, ProblemError } from "../../schemas/problem.ts";
import type { Entry } from "../../schemas/stored.ts";
import { earlierRevisions } from "./earlier-values.ts";
import { textOf } from "./field-text.ts";
import type { IntakePorts } from "./ports.ts";
import type { CompiledWorkflow } from "./workflow.ts";

const MOST = { fields: 5, characters: 100 };
const RESPONDENT = "_respondentEmail";

export const isEmptySentence = (field: string): string => `“${field}” is empty.`;

function answerIn(values: Values, field: string): string | undefined {
  try {
    return textOf(values, field)?.trim();
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

/** Adds what the record says in the fields that a problem names, but for those of a password. */
export function withAnswers(
  problem: Problem,
  values: Values,
  { secrets, version }: CompiledWorkflow,
): Problem {
  const fields = new Set(problem.fields?.map((name) => (name === RESPONDENT && version.emailField) || name));
  const answers = [...fields].slice(0, MOST.fields).flatMap((field) => {
    const answer = secrets?.has(field) ? undefined : answerIn(values, field);
    if (answer === undefined) return [];
    const text = secrets?.conceal(answer, values) ?? answer;
    const shown = text.length > MOST.characters ? `${text.slice(0, MOST.characters)}…` : text;
    return shown ? `“${field}” says “${shown}”.` : isEmptySentence(field);
  });
  if (answers.length === 0) return problem;
  const said = problem.inConsole?.cause ?? problem.cause;
  const cause = [said, ...answers.filter((answer) => !said.includes(answer))].join(" ");
  return { ...problem, inConsole: { ...problem.inConsole, cause } };
}

/** The same for a stored failure, for as long as the entry's record is kept. */
export async function withStoredAnswers(
  ports: Pick<IntakePorts, "store" | "blobs" | "versions">,
  entry: Entry | undefined,
  problems: readonly Problem[],
): Promise<Problem[]> {
  if (!entry || !problems.some(({ fields }) => fields?.length)) return [...problems];
  const workflow = await ports.versions.get(entry.versionId);
  const [own] = await earlierRevisions(ports, { previousId: entry.id }, workflow, 1);
  return problems.map((problem) => (own?.values ? withAnswers(problem, own.values, workflow) : problem));
}
