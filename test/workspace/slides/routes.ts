import { createHash } from "node:crypto";
import type { Account } from "../auth/accounts.ts";
import { createEditorFile, holds, isAppFile } from "../drive/access.ts";
import { modelOf, saveModel, setModel } from "../drive/editors.ts";
import type { DriveFile, Role } from "../drive/files.ts";
import { GOOGLE } from "../drive/formats.ts";
import { fetchPicture } from "../drive/pictures.ts";
import { precondition } from "../http/errors.ts";
import { knownError } from "../http/known-errors.ts";
import type { Request, Route } from "../http/route.ts";
import type { World } from "../world.ts";
import { applyBatch, picturesFor } from "./batch.ts";
import { copyOfDeck, type Deck, presentationOf } from "./deck.ts";
import { refused } from "./editing.ts";
import { slidesEditor } from "./editor.ts";

export const PRESENTATION = `${GOOGLE}.presentation`;

const WRITING = "drive drive.file presentations";

/** It cannot be shared between users, or between a file and its copy. */
const revisionIdOf = ({ id, revision }: DriveFile, { email }: Account) =>
  createHash("sha256").update(`${id} ${revision} ${email}`).digest("base64url").slice(0, 14);

export const presentationResource = (world: World, file: DriveFile, account: Account) => ({
  ...presentationOf(modelOf<Deck>(world, file)),
  presentationId: file.id,
  title: file.name,
  revisionId: holds(world, account, file, "writer") ? revisionIdOf(file, account) : undefined,
});

export function slidesRoutes(world: World): Route[] {
  function opened({ params, account, appFilesOnly }: Request, least: Role) {
    const file = world.files.get(params.presentationId);
    if (!file || (appFilesOnly && !isAppFile(file))) throw knownError("sheets-404");
    if (!holds(world, account, file, least)) throw knownError("sheets-403-permission");
    if (file.mimeType !== PRESENTATION)
      throw precondition("This operation is not supported for this document");
    return file;
  }

  function create(request: Request) {
    const file = createEditorFile(
      world,
      request,
      request.body.title ?? "Untitled presentation",
      PRESENTATION,
    );
    setModel(world, file, slidesEditor.blank());
    return presentationResource(world, file, request.account);
  }

  async function batchUpdate(request: Request) {
    const { requests = [], writeControl } = request.body;
    // The method lists further scopes, which only let it read pictures and charts.
    const admitting = request.scopes.filter((scope) => WRITING.split(" ").includes(scope));
    if (admitting.length === 0) throw knownError("any-403-insufficient-scope");
    const file = opened({ ...request, appFilesOnly: admitting.join() === "drive.file" }, "writer");
    const pictures = await picturesFor(requests, (url) => fetchPicture(url, world.switches));
    const required = writeControl?.requiredRevisionId;
    if (required && required !== revisionIdOf(file, request.account))
      throw refused(`The required revision ID '${required}' does not match the latest revision.`);
    const deck = copyOfDeck(modelOf<Deck>(world, file));
    const replies = applyBatch(deck, requests, world.switches, pictures);
    saveModel(world, file, deck);
    return {
      presentationId: file.id,
      replies,
      writeControl: { requiredRevisionId: revisionIdOf(file, request.account) },
    };
  }

  const cost = { "slides.write": 1 };
  return [
    {
      id: "slides.presentations.get",
      at: "GET /v1/presentations/{+presentationId}",
      scopes: `${WRITING} drive.readonly presentations.readonly`,
      cost: { "slides.read": 1 },
      handle: (request) => presentationResource(world, opened(request, "reader"), request.account),
    },
    {
      id: "slides.presentations.create",
      at: "POST /v1/presentations",
      scopes: WRITING,
      cost,
      handle: create,
    },
    {
      id: "slides.presentations.batchUpdate",
      at: "POST /v1/presentations/{presentationId}:batchUpdate",
      scopes: `${WRITING} drive.readonly spreadsheets spreadsheets.readonly`,
      cost,
      handle: batchUpdate,
    },
  ];
}
