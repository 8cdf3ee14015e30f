import { z } from "zod";
import { describeInConsole } from "../../../schemas/console-words.ts";
import { isLocale, isTimeZone } from "../../../schemas/culture.ts";
import { PREFILLED_POLICIES } from "../../../schemas/prefilled.ts";
import { mistake } from "../../../schemas/problem.ts";
import type { Entry } from "../../../schemas/stored.ts";
import { makeByHand, type Order, previewByHand } from "../../api/by-hand.ts";
import { expiryOf, mediaTypeOf, nameIn, readDownload } from "../../api/downloads.ts";
import { problemsIn } from "../../lifecycle/messages.ts";
import { Download, operation, type Session } from "../session/operation.ts";
import { inFillingWords, inputsOf, logTitleOf } from "./filling-words.ts";
import { latestOf, storedId, titleOf, usableTemplate, visibleTemplate } from "./repository.ts";

const PAGE = 20;
const ON_THIS_MACHINE = /^http:\/\/(?:127\.0\.0\.1|localhost)(?::\d+)?$/;

/** Each download's path is the end of its link. */
const pathsOf = ({ documents }: Entry): string[] =>
  documents.map(({ files }) => (files[0]?.link ?? "").split("/").slice(-2).map(decodeURIComponent).join("/"));

const filling = z.object({
  id: storedId,
  /** As the API takes it, which also checks it. */
  data: z.array(z.unknown()),
  prefilled: z.enum(PREFILLED_POLICIES).optional(),
  locale: z.string().refine(isLocale).optional(),
  timeZone: z.string().refine(isTimeZone).optional().catch(undefined),
});

const cultureIn = ({ locale, timeZone }: z.output<typeof filling>): Order["culture"] => ({
  ...(locale && { locale }),
  ...(timeZone && { timeZone }),
});

const portsOf = ({ actor, ports }: Session): Parameters<typeof makeByHand>[0] => ({
  ...ports,
  ...ports.library,
  converter: ports.library.as(actor.address).converter,
});

export const DOCUMENT_OPERATIONS = {
  previewFilling: operation(filling, async (session, input) => {
    const template = await usableTemplate(session, input.id);
    const { bytes } = await previewByHand(portsOf(session), template, {
      request: { data: input.data, prefilled: input.prefilled },
      culture: cultureIn(input),
      explain: async (problems) => inFillingWords(problems, await inputsOf(session.ports.blobs, template)),
    });
    return new Download("preview.pdf", mediaTypeOf("preview.pdf"), bytes);
  }),

  makeDocument: operation(
    filling.extend({
      name: z.string().max(200),
      asPdf: z.boolean(),
      /** The page's own address, where the API is too when `serve` runs both. */
      origin: z.string().regex(ON_THIS_MACHINE).catch(""),
    }),
    async (session, input) => {
      const { id, data, prefilled, name, asPdf, origin } = input;
      const template = await usableTemplate(session, id);
      const inputs = await inputsOf(session.ports.blobs, template);
      const file = await makeByHand(portsOf(session), template, {
        by: session.actor.address,
        request: { data, prefilled, name, format: asPdf ? "pdf" : latestOf(template).kind },
        culture: cultureIn(input),
        title: logTitleOf(titleOf(latestOf(template).source), data, inputs),
        explain: async (problems) => inFillingWords(problems, inputs),
        root: session.ports.library.apiUrl ?? origin,
      });
      return new Download(file.name, mediaTypeOf(file.name), file.bytes);
    },
  ),

  listMadeDocuments: operation(
    z.object({ id: storedId, after: storedId.optional() }),
    async (session, input) => {
      const { store, clock } = session.ports;
      const templateId = (await visibleTemplate(session, input.id)).id;
      const last = input.after ? await store.get("generations", input.after) : undefined;
      const after = last?.templateId === templateId ? last : undefined;
      const found = await store.query("ofTemplate", { where: { templateId }, limit: PAGE + 1, after });
      return {
        entries: found.slice(0, PAGE).map((entry) => ({
          id: entry.id,
          at: entry.takenAt,
          by: entry.origin,
          failure: entry.verdict && describeInConsole(problemsIn(entry.verdict)).replace(/^[A-Z_]+: /, ""),
          files: pathsOf(entry).map((path, index) => ({
            index,
            name: nameIn(path),
            isKept: expiryOf(path) > clock.now(),
          })),
        })),
        next: found.length > PAGE ? found[PAGE - 1]?.id : undefined,
      };
    },
  ),

  downloadMadeDocument: operation(
    z.object({ id: storedId, entryId: storedId, index: z.int().min(0) }),
    async (session, { id, entryId, index }) => {
      await visibleTemplate(session, id);
      const entry = await session.ports.store.get("generations", entryId);
      const path = (entry?.templateId === id && pathsOf(entry)[index]) || "";
      const bytes = await readDownload(session.ports, path);
      if (bytes) return new Download(nameIn(path), mediaTypeOf(path), bytes);
      throw mistake("The file is no longer kept.", "Make it again.");
    },
  ),
};
