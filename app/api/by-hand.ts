import { randomBytes } from "node:crypto";
import { ApiError } from "../../schemas/api-errors.ts";
import { mistake } from "../../schemas/problem.ts";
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
}

const takeShare = capacity();

const ticketFor = ({ owner, name }: DeployedTemplate, by: string, at: number): Ticket => ({
  requestId: randomBytes(10).toString("hex"),
  key: {
    ...{ id: idOf("by hand", owner, by), format: FORMAT_VERSION, hash: "", createdAt: at },
    ...{ owner, name: by, limits: DEFAULT_LIMITS, isPerson: true },
  },
  at,
  templateId: name,
  replayId: undefined,
});

function forPerson(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  const cause = error.inConsole.replace(/^data[:,] /, "").replace(/\.?$/, ".");
  const fix = error.status === 402 ? "Wait until tomorrow, or see Account for a larger plan." : "";
  return mistake(cause, fix);
}

/** One document from a template's latest copy, made, counted and logged as a request to the API is. */
export async function makeByHand(
  ports: Omit<ApiPorts, "onFault">,
  stored: DeployedTemplate,
  { by, request, culture, root }: Order,
): Promise<MadeFile> {
  const template = { ...stored, ...stored.newer };
  const ledger = ledgerOf(ports);
  const ticket = ticketFor(template, by, ports.clock.now());

  async function make(share: Share, signal: AbortSignal) {
    const body = parseBody(Buffer.from(JSON.stringify({ ...request, template_id: template.name })), share);
    const read = (): Promise<Uint8Array> => readCopy(ports.blobs, template);
    const { files, ...made } = await makeFiles(ports, { template, read, isWhole: true, culture }, body, {
      signal,
      share,
    });
    const file = files[0] as MadeFile;
    const paths = [await offerDownload(ports.blobs, file, ports.clock.now() + DOWNLOAD_MS)];
    return { file, outcome: { ...made, root, paths, body: "", wantsBase64: false } };
  }

  let share: Share | undefined;
  try {
    const taken = takeShare();
    share = taken;
    const { refusal } = await ledger.admit(ticket);
    if (refusal) throw refusal;
    const { file, outcome } = await withinSeconds(DEFAULT_LIMITS.seconds, (signal) =>
      make(taken, signal),
    ).catch(async (error: unknown) => {
      await ledger.settle(ticket, error instanceof ApiError ? error : answerTo(error));
      throw error;
    });
    await ledger.settle(ticket, outcome);
    return file;
  } catch (error) {
    throw forPerson(error);
  } finally {
    share?.release();
  }
}
