import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import type { ReadFile } from "../../../engine/template/format.ts";
import { mistake } from "../../../schemas/problem.ts";
import type { CompiledDocument } from "../../entries/workflow.ts";
import { compileWorkflow } from "../../workflows/compile.ts";
import { Download, type Session } from "../session/operation.ts";
import { refuseAccessViolations, viewingAccount } from "./access.ts";
import type { Draft, FormMatches, Input, TemplatePages } from "./contract.ts";
import { openDraft, workflowOfDraft } from "./draft.ts";
import { openPdf } from "./preview.ts";
import { openPreview } from "./preview-record.ts";

/** Paperline has fonts with their measures wherever it runs. */
const USUAL_FONTS = ["Arial", "Calibri", "Cambria", "Courier New", "Times New Roman"];

interface OpenTemplate extends Required<Pick<ReadFile, "layout" | "unfilled">> {
  /** The workflow's own fonts. */
  families: string[];
}

/** That of the draft's first document. */
async function openTemplate(session: Session, given: Draft): Promise<OpenTemplate> {
  const draft = await openDraft(session, given);
  await refuseAccessViolations(draft);
  const { version, files } = await viewingAccount(draft).load(workflowOfDraft(draft));
  const { documents, fonts } = await compileWorkflow(version, { files, acceptsAnyName: true });
  const { layout, unfilled } = documents[0]?.template ?? {};
  if (layout && unfilled)
    return { layout, unfilled, families: fonts.flatMap((font) => font.families[0] ?? []) };
  throw mistake("Boxes can be placed only on a PDF or a picture.", "Write tags in this template itself.");
}

async function pictureOf(pdf: Uint8Array, page: number): Promise<Download> {
  const { pageAsPng } = await import("../../../engine/pdf/png.ts");
  return new Download(`page-${page}.png`, MEDIA_TYPES.png, await pageAsPng(pdf, { page, leastSide: 1200 }));
}

export async function describeTemplatePages(
  session: Session,
  { draft }: Input<"describeTemplatePages">,
): Promise<TemplatePages> {
  const { layout, families } = await openTemplate(session, draft);
  return { ...layout, fonts: [...new Set([...families, ...USUAL_FONTS])] };
}

/** Filled with nothing, so that it is the page that documents get, and not the file as it came. */
export async function drawTemplatePage(
  session: Session,
  { draft, page }: Input<"drawTemplatePage">,
): Promise<Download> {
  const { unfilled } = await openTemplate(session, draft);
  return pictureOf(await unfilled(), page);
}

export async function previewPage(session: Session, input: Input<"previewPage">): Promise<Download> {
  return pictureOf(await openPdf(await openPreview(session, input), input.document), input.page);
}

export function formMatchesOf({ template, content }: CompiledDocument): FormMatches {
  const namesakes = content.uses.flatMap(({ formField, name }) => (formField ? [[formField, name]] : []));
  return { keys: template.layout?.keys ?? {}, namesakes: Object.fromEntries(namesakes) };
}
