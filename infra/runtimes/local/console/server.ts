import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import type { Turn } from "../../../../app/local/serve.ts";
import { ProblemError } from "../../../../schemas/problem.ts";
import { type LocalApi, type LocalApiOptions, openLocalApi } from "../api.ts";
import type { JobOptions } from "../jobs.ts";
import { noteServedAddress } from "../served-address.ts";
import { type LocalConsoleOptions, localConsole } from "./index.ts";
import { ConsoleSecret } from "./owner-only.ts";

const LOOPBACK = "127.0.0.1";

export interface ServerOptions
  extends LocalApiOptions,
    Pick<LocalConsoleOptions, "assets">,
    Pick<JobOptions, "smtp"> {
  port: string;
  /** Each workflow's last. */
  turns: ReadonlyMap<string, Turn>;
}

export interface LocalServer {
  url: string;
  /** With the secret that opens it. */
  consoleUrl: string;
  api: LocalApi;
  close(): Promise<void>;
}

/** For a monitor. It names nothing, since any program on this machine can ask. */
const statusOf = (turns: ServerOptions["turns"]): object => ({
  workflows: [...turns.values()].map(({ at, outcome }) => ({
    lastTurn: new Date(at).toISOString(),
    isWorking: !!outcome && !outcome.isSourceFailing,
  })),
});

async function listen(server: Server, port: string): Promise<void> {
  try {
    await once(server.listen(Number(port), LOOPBACK), "listening");
  } catch (cause) {
    throw new ProblemError(
      { place: "--port", cause: `The port ${port} cannot be used.`, fix: "Give a free one, up to 65535." },
      { cause },
    );
  }
}

/** All that `serve` answers over HTTP. */
export async function startServer(options: ServerOptions): Promise<LocalServer> {
  const api = await openLocalApi(options);
  const { store, blobs } = api.ports;
  const { machine } = api;
  const secret = new ConsoleSecret(machine.folder);
  const app = new Hono()
    .route("/", api.app)
    .get("/status", (context) => context.json(statusOf(options.turns)))
    .route(
      "/",
      localConsole({ machine, store, blobs, jobs: options, turns: options.turns }, secret, options),
    );
  // This process also calls Google, with the real `Request` and `Response`.
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  let forgetAddress: (() => void) | undefined;
  async function close(): Promise<void> {
    forgetAddress?.();
    server.close().closeAllConnections();
    await api.close();
  }
  await listen(server, options.port).catch(async (error) => {
    await close();
    throw error;
  });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  forgetAddress = noteServedAddress(machine.folder, url);
  return { url, consoleUrl: secret.addressAt(url), api, close };
}
