import { z } from "zod";
import { templateFormat } from "./formats.ts";
import { stored } from "./stored-document.ts";

/** A template's content at one time. */
const copy = z.strictObject({
  /** The name of the file that it was taken from. */
  source: z.string(),
  kind: templateFormat,
  /** Of its content in the blobs. */
  digest: z.string(),
  /** A workbook's, in its order. */
  tabs: z.array(z.strictObject({ gid: z.number(), name: z.string() })),
  /** Set if it cannot be filled. Only a followed folder brings such a copy. */
  isBroken: z.literal(true).optional(),
});

/** A template of the library and the API. Its id is a hash of its owner and its name. */
const template = stored({
  owner: z.string(),
  /** A request's `template_id`. */
  name: z.string(),
  ...copy.shape,
  /** Its file's id, if that is in Drive. */
  driveId: z.string().optional(),
  /** Absent while it is only in the library. Once it is set, the copy is frozen. */
  deployedAt: z.number().optional(),
  removedAt: z.number().optional(),
  /** What its file has become since it was deployed. */
  newer: copy.optional(),
  /** Of the file in Drive, when it was last read. */
  driveVersion: z.string().optional(),
  /** The followed folder in which it was found. */
  folderId: z.string().optional(),
  /** What has become of the file in Drive. `lost` is deleted, or no longer shared. */
  fate: z.enum(["moved", "trashed", "lost"]).optional(),
});

/** The Drive folder that a person's library follows, under a hash of their address. */
const library = stored({ folderId: z.string(), folderName: z.string() });

/** Its id is the start of its `hash`. */
const key = stored({
  hash: z.string(),
  owner: z.string(),
  name: z.string(),
  limits: z.strictObject({
    perMinute: z.number(),
    concurrent: z.number(),
    /** Over the key's life. */
    documents: z.number(),
    seconds: z.number(),
  }),
  createdAt: z.number(),
  endsAt: z.number().optional(),
  revokedAt: z.number().optional(),
});

/** A request under way. Past `until`, its instance counts as dead. */
const slot = z.strictObject({
  requestId: z.string(),
  at: z.number(),
  until: z.number(),
  hasDocument: z.boolean().optional(),
});

/** Under the key's id. Apart from the key, which every request reads outside a transaction. */
const keyUsage = stored({
  /** The last minute's requests, a second's together under the time of the latest. */
  recent: z.array(z.strictObject({ at: z.number(), count: z.number() })),
  slots: z.array(slot),
  documents: z.number(),
});

/** What an `Idempotency-Key` stands for, under a hash of it and of the API key's id. */
const replay = stored({
  requestId: z.string(),
  /** Absent while the first request is under way. `body` is a hash, and `paths` are the downloads'. */
  answer: z
    .strictObject({ body: z.string(), paths: z.array(z.string()), wantsBase64: z.boolean() })
    .optional(),
  expiresAt: z.number(),
});

export const API_SCHEMAS = { templates: template, keys: key, keyUsage, replays: replay, libraries: library };

export type DeployedTemplate = z.output<typeof template>;
export type TemplateCopy = z.output<typeof copy>;
export type ApiKey = z.output<typeof key>;
export type KeyUsage = z.output<typeof keyUsage>;
export type Slot = z.output<typeof slot>;
export type Replay = z.output<typeof replay>;
