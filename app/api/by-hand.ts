import { randomBytes } from "node:crypto";
import { ApiError } from "../../schemas/api-errors.ts";
import { describeInConsole } from "../../schemas/console-words.ts";
import { mistake, type Problem, ProblemError } from "../../schemas/problem.ts";
import type { DeployedTemplate } from "../../schemas/stored-api.ts";
import { FORMAT_VERSION } from "../../schemas/stored-document.ts";
import { idOf } from "../core/hash.ts";
import { parseBody } from "./body.ts";
import { capacity, type Share } from "./capacity.ts";
import { DOWNLOAD_MS, type MadeFile, offerDownload } from "./downloads.ts";
import { answerTo } from "./failures.ts";
import { DEFAULT_LIMITS } from "./keys.ts";
import { ledgerOf, type Ticket } from "./ledger.ts";
import { type Deployed, makeFiles } from "./make.ts";
import type { ApiPorts } from "./ports.ts";
import { readCopy } from "./templates.ts";
import { withinSeconds } from "./time-limit.ts";

export interface Order {
  /** The person's address. */
  by: string;
  /** A request's body, without its `template_id`. */
  request: object;
  /** The person's own, by which what they typed is read. */
  culture: NonNullable<Deployed["culture"]>;
  /** The API's address, for the log's links. */
  root: string;
  /** What the log calls it. */
  title: string;
  /** Puts its problems in the words of the page that the person sees. */
  explain(problems: readonly Problem[]): Promise<Problem[]>;
}

type Making = Pick<Order, "request" | "culture" | "explain">;

const takeShare = capacity();

const ticketFor = ({ owner, name }: DeployedTemplate, { by, title }: Order, at: number): Ticket => ({
  title,
  requestId: randomBytes(10).toString("hex"),
  key: {
    ...{ id: idOf("by hand", owner, by), format: FORMAT_VERSION, hash: "", createdAt: at },
    ...{ owner, name: by, limits: DEFAULT_LIMITS, isPerson: true },
  },
  at,
  templateId: name,
  replayId: undefined,
});

async function explained(error: unknown, explain: Order["explain"]): Promise<never> {
  if (!(error instanceof ApiError) || error.problems.length === 0) throw error;
  const problems = await explain(error.problems);
  throw Object.assign(new ApiError(error.code, error.message, undefined, describeInConsole(problems)), {
    problems,
  });
}

function forPerson(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  if (error.problems.length > 0) return new ProblemError(error.problems);
  const cause = error.inConsole.replace(/^data[:,] /, "").replace(/\.?$/, ".");
  const fix = error.status === 402 ? "Wait until tomorrow, or see Account for a larger plan." : "";
  return mistake(cause, fix);
}

type HandPorts = Omit<ApiPorts, "onFault">;

/** From the latest copy, within a request's limits of memory and time. `use` runs once there is room. */
async function withMaking<T>(
  ports: HandPorts,
  stored: DeployedTemplate,
  { request, culture, explain }: Making,
  use: (make: () => ReturnType<typeof makeFiles>) => Promise<T>,
): Promise<T> {
  const template = { ...stored, ...stored.newer };
  const read = (): Promise<Uint8Array> => readCopy(ports.blobs, template);
  const json = Buffer.from(JSON.stringify({ ...request, template_id: template.name }));
  let share: Share | undefined;
  try {
    const taken = takeShare();
    share = taken;
    return await use(() =>
      withinSeconds(DEFAULT_LIMITS.seconds, async (signal) =>
        makeFiles(ports, { template, read, isWhole: true, culture }, parseBody(json, taken), {
          signal,
          share: taken,
        }),
      ).catch((error) => explained(error, explain)),
    );
  } catch (error) {
    throw forPerson(error);
  } finally {
    share?.release();
  }
}

/** It is neither counted, logged nor kept. */
export const previewByHand = (
  ports: HandPorts,
  template: DeployedTemplate,
  order: Making,
): Promise<MadeFile> =>
  withMaking(ports, template, order, async (make) => (await make()).files[0] as MadeFile);

/** One document, made, counted and logged as a request to the API is. */
export const makeByHand = (ports: HandPorts, template: DeployedTemplate, order: Order): Promise<MadeFile> =>
  withMaking(ports, template, order, async (make) => {
    const ledger = ledgerOf(ports);
    const ticket = ticketFor(template, order, ports.clock.now());
    async function offered() {
      const { files, ...made } = await make();
      const file = files[0] as MadeFile;
      const paths = [await offerDownload(ports.blobs, file, ports.clock.now() + DOWNLOAD_MS)];
      return { file, outcome: { ...made, root: order.root, paths, body: "", wantsBase64: false } };
    }

    const { refusal } = await ledger.admit(ticket);
    if (refusal) throw refusal;
    const { file, outcome } = await offered().catch(async (error: unknown) => {
      await ledger.settle(ticket, error instanceof ApiError ? error : answerTo(error));
      throw error;
    });
    await ledger.settle(ticket, outcome);
    return file;
  });
