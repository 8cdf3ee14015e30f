import type { Command } from "commander";
import { addAgainCommands } from "./again.ts";
import {
  acceptChanges,
  asNew,
  backfill,
  dir,
  json,
  noPdf,
  owner,
  project,
  rows,
  smtp,
  workflowId,
} from "./options.ts";

export function addPipelineCommands(paperline: Command): void {
  paperline
    .command("init")
    .description("write a working example to edit")
    .argument("[folder]", "where to write it", ".")
    .action(async (folder) => (await import("../commands/init.ts")).init(folder));

  paperline
    .command("check")
    .description("name every problem that can be known before a run")
    .argument("<workflow>", "a YAML or JSON file")
    .addOption(rows())
    .addOption(dir())
    .addOption(smtp())
    .addOption(noPdf())
    .addOption(project())
    .addOption(owner())
    .addOption(workflowId())
    .addOption(json())
    .action(async (file, flags) => (await import("../commands/check.ts")).check(file, flags));

  paperline
    .command("run")
    .description("take in what is new, and work until nothing is due")
    .argument("<workflow>", "a YAML or JSON file")
    .addOption(rows())
    .addOption(dir())
    .addOption(smtp())
    .option("--dry-run", "say what would be made and sent, and change nothing")
    .addOption(acceptChanges())
    .addOption(asNew())
    .addOption(backfill())
    .addOption(noPdf())
    .addOption(json())
    .action(async (file, flags) => (await import("../commands/run.ts")).run(file, flags));

  paperline
    .command("log")
    .description("list what became of each record, newest first")
    .addOption(dir())
    .option("--status <status>", "Running, Waiting, Success, Skipped or Error")
    .option("--search <text>", "an id, or parts of names, addresses, files and messages")
    .option("--limit <count>", "only the newest so many; 1,000 by default with --project")
    .addOption(project())
    .addOption(json())
    .action(async (flags) => (await import("../commands/log.ts")).log(flags));

  paperline
    .command("retry")
    .description("run the unfinished steps of log entries again")
    .argument("[id...]", "entries, as log lists them")
    .option(
      "--failed",
      "every entry that has failed or is unfinished, but for mails that may have been delivered",
    )
    .option(
      "--skipped",
      "every entry that matched no condition or was past the free limit, as things are now",
    )
    .addOption(dir())
    .addOption(smtp())
    .addOption(project())
    .addOption(json())
    .action(async (ids, flags) => (await import("../commands/retry.ts")).retry(ids, flags));

  for (const [decision, does] of [
    ["approve", "go on with"],
    ["reject", "skip"],
  ] as const) {
    const command = paperline
      .command(decision)
      .description(`${does} log entries that wait for a person`)
      .argument("[id...]", "entries, as log lists them")
      .option("--held", "every entry that is held, but none that awaits an approver")
      .option("--reason <text>", "why, for the log")
      .addOption(dir())
      .addOption(smtp())
      .addOption(project())
      .addOption(json())
      .action(async (ids, flags) => (await import("../commands/decide.ts")).decide(decision, ids, flags));
    if (decision === "approve")
      command.addOption(acceptChanges()).addOption(asNew("take the changes in doubt as new records"));
    else command.option("--changes", "with --held: the changes in doubt, in place of the other held entries");
  }
  addAgainCommands(paperline);

  paperline
    .command("apply")
    .description("store a workflow for serve or for a deployment, which starts from now")
    .argument("<workflow>", "a YAML or JSON file")
    .addOption(dir())
    .addOption(smtp())
    .addOption(backfill())
    .addOption(project())
    .addOption(owner())
    .addOption(workflowId())
    .addOption(acceptChanges())
    .addOption(asNew())
    .addOption(json())
    .action(async (file, flags) => (await import("../commands/apply.ts")).apply(file, flags));

  paperline
    .command("serve")
    .description("keep the stored workflows running, and serve the console and the PDF API")
    .addOption(dir())
    .option("--port <number>", "the port on 127.0.0.1; 0 picks a free one", "8470")
    .addOption(smtp())
    .action(async (flags) => (await import("../commands/serve.ts")).serve(flags));
}
