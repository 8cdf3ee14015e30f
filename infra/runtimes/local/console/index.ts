import { fileURLToPath } from "node:url";
import { Hono } from "hono";
import { type ConsoleOptions, consoleApp } from "../../../../app/console/routes.ts";
import type { ConsolePorts } from "../../../../app/console/session/ports.ts";
import type { Actor } from "../../../../app/core/access.ts";
import { ProblemError } from "../../../../schemas/problem.ts";
import { assetsIn } from "../../shared/assets.ts";
import { ownerWatch } from "../owner.ts";
import type { LocalConsole } from "./base.ts";
import { libraryPorts } from "./library.ts";
import { logPorts } from "./log.ts";
import type { ConsoleSecret } from "./owner-only.ts";
import { workflowPorts } from "./workflows.ts";

const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;
const BUILT = fileURLToPath(new URL("../../../../console/", import.meta.url));

export interface LocalConsoleOptions extends Pick<ConsoleOptions, "onFault"> {
  /** The folder of the built browser app. */
  assets?: string | undefined;
}

const localConsolePorts = (base: LocalConsole): ConsolePorts => ({
  runtime: "local",
  store: base.store,
  blobs: base.blobs,
  clock: base.machine.clock,
  recipientDomains: base.machine.recipientDomains,
  workflows: workflowPorts(base),
  log: logPorts(base),
  library: libraryPorts(base),
  sheetsOf: async () => (await base.machine.workspace()).sheets({ sheet: true }),
});

export function localConsole(
  base: LocalConsole,
  secret: ConsoleSecret,
  { assets = BUILT, onFault }: LocalConsoleOptions,
): Hono {
  const owner = ownerWatch({ store: base.store, clock: base.machine.clock }, base.jobs.env ?? process.env);

  /** Any site can point a name of its own at loopback, and a proxy for the API passes on strangers. */
  async function identify(request: Request): Promise<Actor> {
    const { headers } = request;
    const isProxied = headers.has("forwarded") || headers.has("x-forwarded-for");
    if (OWN_HOST.test(headers.get("host") ?? "") && !isProxied && secret.isShownBy(request))
      return { address: await owner(), isAdmin: true };
    throw new ProblemError({
      place: "",
      cause: "The console answers only whoever started it, on the machine that it runs on.",
      fix: "Open the whole address that Paperline printed when it started, once in each browser.",
    });
  }

  return new Hono()
    .get("*", secret.signIn)
    .route("/", consoleApp(localConsolePorts(base), { identify, asset: assetsIn(assets), onFault }));
}
