import { join } from "node:path";
import { giveTurns, type ServePorts } from "../../../app/local/serve.ts";
import { type SummaryMailPorts, sendSummaryMail } from "../../../app/operations/log/summary-mail.ts";
import { ACTIONS, UPLOADS } from "../../../schemas/console.ts";
import { removeOldFiles } from "../../local/old-files.ts";
import { workOnEntries } from "./entries.ts";
import { type JobOptions, withJob } from "./jobs.ts";
import { localMailers } from "./mailers.ts";
import { runLocally } from "./run.ts";
import { RunRequests } from "./run-requests.ts";
import { withSqliteStore } from "./store.ts";

export interface ServeOptions extends Omit<JobOptions, "warn">, Pick<ServePorts, "onTurn" | "onFault"> {
  /** Of the console on this machine, for the owner's summary mail. */
  url?: string | undefined;
  signal: AbortSignal;
}

/** Nobody has signed in, so there is no mailbox to send to. */
const NO_MAILBOX = /@localhost$|^nobody$/;

export const serveLocally = (options: ServeOptions): Promise<void> =>
  withJob({ ...options, warn() {} }, ({ machine }) =>
    withSqliteStore(machine.folder.store, (store) => {
      const { folder, clock, disk, converter, consoleUrl = options.url } = machine;
      const job = { ...options, converter, keepsWaits: true };
      return giveTurns(
        {
          ...{ store, clock, disk, fullPath: folder.fullPath, locate: folder.locate },
          ...{ onTurn: options.onTurn, onFault: options.onFault },
          requests: new RunRequests(folder),
          run: (path, settings) => runLocally(path, { ...job, ...settings }),
          work: (workflowId, warn) => workOnEntries({ ...job, warn }, async () => [workflowId]),

          async upkeep(summaryIds) {
            const mailers = localMailers(machine, store, { smtp: options.smtp });
            const mailer: SummaryMailPorts["mailer"] = async (owner, version) =>
              !version || NO_MAILBOX.test(owner) ? mailers.outbox : mailers.mailer(version);
            try {
              for (const id of summaryIds) await sendSummaryMail({ store, clock, consoleUrl, mailer }, id);
              for (const kept of [UPLOADS, ACTIONS])
                removeOldFiles(join(folder.blobs, kept.folder), kept.days);
            } finally {
              await mailers.close();
            }
          },
        },
        options.signal,
      );
    }),
  );
