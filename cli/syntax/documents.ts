import { type Command, Option } from "commander";
import { MISSING_POLICIES } from "../../schemas/missing.ts";
import { PREFILLED_POLICIES } from "../../schemas/prefilled.ts";
import { json } from "./options.ts";

export function addDocumentCommands(paperline: Command): void {
  paperline
    .command("merge")
    .description("make one document")
    .argument("<template>", "a docx, pptx, xlsx or PDF file, or the address of a template in Drive")
    .requiredOption("--data <file>", "a JSON object of values, or a request body of the PDF API")
    .requiredOption("--out <file>", "the document; its extension picks the format")
    .addOption(
      new Option("--missing <policy>", "for a tag that matches no field")
        .choices(MISSING_POLICIES)
        .default("error"),
    )
    .addOption(
      new Option("--engine <engine>", "office merges a Google template through its export").choices([
        "auto",
        "office",
      ]),
    )
    .addOption(
      new Option("--prefilled <policy>", "for what a PDF form holds in fields that nothing fills").choices(
        PREFILLED_POLICIES,
      ),
    )
    .option("--drop-empty-lines", "drop a paragraph whose tags all come out empty")
    .option("--locale <locale>", "for filters and conditions, such as es-ES")
    .option("--time-zone <zone>", "for timestamps, such as Europe/Madrid")
    .addOption(json())
    .action(async (template, flags) => (await import("../commands/merge.ts")).merge({ ...flags, template }));

  paperline
    .command("inspect")
    .description("list a template's fields")
    .argument("<template>", "a docx, pptx, xlsx or PDF file, or the address of a template in Drive")
    .addOption(json())
    .action(async (template, flags) => (await import("../commands/inspect.ts")).inspect(template, flags));

  paperline
    .command("import")
    .description("move in from another tool")
    .command("autocrat")
    .description("write a disabled workflow for each Autocrat job of a spreadsheet")
    .argument("<sheet>", "the spreadsheet's address or id")
    .option("--out <folder>", "where to write them", ".")
    .addOption(json())
    .action(async (sheet, flags) => (await import("../commands/import.ts")).importAutocrat(sheet, flags));
}
