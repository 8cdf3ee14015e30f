import { z } from "zod";
import { MEDIA_TYPES } from "../../../engine/formats/index.ts";
import { isOffice } from "../../../engine/ooxml/format.ts";
import { mistake, type Problem, ProblemError } from "../../../schemas/problem.ts";
import type { DeployedTemplate } from "../../../schemas/stored-api.ts";
import { examine, takeCopy } from "../../api/copies.ts";
import { deployLatest } from "../../api/deploy.ts";
import * as stored from "../../api/templates.ts";
import { cachedTemplate } from "../../documents/cache.ts";
import { Download, operation } from "../session/operation.ts";
import { upload } from "../session/upload.ts";
import { type FormField, formFields } from "./fields.ts";
import {
  addTemplate,
  amend,
  latestOf,
  ownerSeenBy,
  storedId,
  titleOf,
  usableTemplate,
  visibleTemplate,
  withCopy,
} from "./repository.ts";
import { sampleBodyOf } from "./sample-request.ts";

export type TemplateCard = Pick<
  DeployedTemplate,
  "id" | "owner" | "name" | "kind" | "digest" | "driveId" | "deployedAt" | "removedAt" | "fate" | "isBroken"
> & { title: string; hasChanged: boolean };

function cardOf(template: DeployedTemplate): TemplateCard {
  const { id, owner, name, driveId, deployedAt, removedAt, fate, newer } = template;
  const { source, kind, digest, isBroken } = latestOf(template);
  return {
    ...{ id, owner, name, kind, digest, driveId, deployedAt, removedAt, fate, isBroken },
    title: titleOf(source),
    hasChanged: !!newer,
  };
}

async function findingsOf(
  bytes: Uint8Array,
  name: string,
): Promise<{
  fields: FormField[];
  asksPrefilled?: boolean;
  problems: readonly Problem[];
  warnings: Problem[];
}> {
  try {
    const { uses, formInputs, prefilled, warnings } = await examine(name, bytes);
    return {
      fields: formFields(uses, formInputs, prefilled),
      asksPrefilled: !!prefilled,
      problems: [],
      warnings,
    };
  } catch (error) {
    if (error instanceof ProblemError) return { fields: [], problems: error.problems, warnings: [] };
    throw error;
  }
}

const one = z.object({ id: storedId });

export const TEMPLATE_OPERATIONS = {
  listLibrary: operation(z.object({}), async (session) => {
    const { store } = session.ports;
    const templates = (await stored.listTemplates(store, ownerSeenBy(session))).map(cardOf);
    const library = await store.get("libraries", stored.libraryIdOf(session.actor.address));
    return {
      templates: templates.sort((one, other) => one.title.localeCompare(other.title)),
      folder: library && { id: library.folderId, name: library.folderName },
    };
  }),

  readLibraryTemplate: operation(one, async (session, { id }) => {
    const template = await visibleTemplate(session, id);
    const copy = latestOf(template);
    return {
      ...cardOf(template),
      ...(await findingsOf(await stored.readCopy(session.ports.blobs, copy), copy.source)),
      tabs: template.tabs,
      sampleBody:
        template.deployedAt === undefined
          ? undefined
          : await sampleBodyOf(session.ports.blobs, template).catch((error) =>
              error instanceof ProblemError ? undefined : Promise.reject(error),
            ),
      apiUrl: session.ports.library.apiUrl,
    };
  }),

  addLibraryTemplate: operation(
    z.union([z.object({ file: upload }), z.object({ driveId: storedId })]),
    async ({ actor, ports }, input) => {
      const taken = await takeCopy(ports.library.as(actor.address), "file" in input ? input.file : input);
      const own = taken.drive ? await stored.listTemplates(ports.store, actor.address) : [];
      const known = own.find(({ driveId }) => driveId === taken.drive?.driveId);
      if (known) await amend(ports.store, known.id, (now) => withCopy(now, taken));
      return { id: (known ?? (await addTemplate(ports.store, actor.address, taken))).id };
    },
  ),

  /** The first page with its tags, as a PDF for the browser to draw. Each content is converted once. */
  templateThumbnail: operation(one, async (session, { id }) => {
    const { blobs, library } = session.ports;
    const copy = latestOf(await visibleTemplate(session, id));
    const key = `thumbnails/${copy.digest}.pdf`;
    let page = await blobs.get(key);
    if (!page) {
      const bytes = await stored.readCopy(blobs, copy);
      const { converter } = library.as(session.actor.address);
      const pdf = isOffice(copy.kind)
        ? (await converter.toPdf(bytes, copy.kind)).pdf
        : await (await cachedTemplate(copy.digest, bytes, copy.kind)).unfilled?.();
      page = await firstPageOf(pdf ?? bytes);
      await blobs.putIfAbsent(key, page);
    }
    return new Download("thumbnail.pdf", MEDIA_TYPES.pdf, page);
  }),

  replaceLibraryTemplate: operation(one.extend({ file: upload }), async (session, { id, file }) => {
    if ((await usableTemplate(session, id)).driveId)
      throw mistake("This template is kept in Drive.", "Edit it there.");
    const taken = await takeCopy(session.ports.library.as(session.actor.address), file);
    await amend(session.ports.store, id, (now) => withCopy(now, taken));
  }),

  deployLibraryTemplate: operation(one, async (session, { id }) => {
    const { warnings } = await deployLatest(session.ports, await usableTemplate(session, id));
    return { warnings };
  }),

  deleteLibraryTemplate: operation(one, async (session, { id }) => {
    const { owner, name } = await visibleTemplate(session, id);
    await stored.removeTemplate(session.ports, owner, name);
  }),

  restoreLibraryTemplate: operation(one, async (session, { id }) => {
    const { owner, name } = await visibleTemplate(session, id);
    await stored.restoreTemplate(session.ports, owner, name);
  }),
};

async function firstPageOf(pdf: Uint8Array): Promise<Uint8Array> {
  const { PDFDocument } = await import("@cantoo/pdf-lib");
  const cut = await PDFDocument.create();
  for (const page of await cut.copyPages(await PDFDocument.load(pdf), [0])) cut.addPage(page);
  return cut.save();
}
