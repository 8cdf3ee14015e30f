import { createCipheriv, createDecipheriv, createHash, randomBytes } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { ACTIONS, CONSOLE_LIMITS } from "../../schemas/console.ts";
import { mistake } from "../../schemas/problem.ts";
import { hashOfBytes } from "../core/hash.ts";
import { Download, type Session } from "./session/operation.ts";

export interface Action {
  /** The browser's. It is stored nowhere else. */
  key: string;
  name: string;
  body: string;
}

type Kept = { json: string } | { file: Download };

const POLL_MS = 250;
/** After this, whatever began the action is taken to have died. */
const PATIENCE_MS = 120_000;
const CIPHER = "aes-256-gcm";
const [IV_BYTES, TAG_BYTES] = [12, 16];

/** An answer may hold a new API key or somebody's document, so only the same request can open it. */
function seal(secret: Buffer, kept: Kept): Uint8Array {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv(CIPHER, secret, iv);
  return Buffer.concat([iv, cipher.update(serialize(kept)), cipher.final(), cipher.getAuthTag()]);
}

function unseal(secret: Buffer, sealed: Uint8Array): unknown {
  const cipher = createDecipheriv(CIPHER, secret, sealed.subarray(0, IV_BYTES));
  cipher.setAuthTag(sealed.subarray(-TAG_BYTES));
  const opened = Buffer.concat([cipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), cipher.final()]);
  const kept: Kept = deserialize(opened);
  if ("json" in kept) return JSON.parse(kept.json);
  return new Download(kept.file.name, kept.file.mediaType, kept.file.content);
}

/** Undefined for an export that is too long to keep. It only reads, so it may run again. */
function keptOf(answer: unknown): Kept | undefined {
  if (!(answer instanceof Download)) return { json: JSON.stringify(answer ?? null) };
  const { content } = answer;
  return content instanceof Uint8Array && content.length <= CONSOLE_LIMITS.fileBytes
    ? { file: answer }
    : undefined;
}

/** Runs an action unless it has run, on any instance. A repeat gets the first answer. One that failed runs again. */
export async function once(
  { actor, ports: { blobs, clock } }: Session,
  { key, name, body }: Action,
  run: () => Promise<unknown>,
): Promise<{ answer: unknown; isRepeat: boolean }> {
  const asked = JSON.stringify([key, actor.address, name]);
  const secret = createHash("sha256").update(asked).update(body).digest();
  const claim = `${ACTIONS.folder}/${hashOfBytes(secret)}`;
  const result = `${claim}.answer`;

  while (!(await blobs.putIfAbsent(claim, Buffer.from(String(clock.now()))))) {
    const [sealed, began] = await Promise.all([blobs.get(result), blobs.get(claim)]);
    if (sealed) return { answer: unseal(secret, sealed), isRepeat: true };
    if (began && clock.now() - Number(Buffer.from(began).toString()) > PATIENCE_MS)
      throw mistake(
        "Paperline began this earlier, and cannot tell whether it was finished.",
        "Look whether it was before you ask for it again.",
      );
    await clock.sleep(POLL_MS);
  }

  const answer = await run().catch(async (error: unknown) => {
    await blobs.remove([claim]);
    throw error;
  });
  const kept = keptOf(answer);
  // It is done, and a fault here must not make the person think otherwise.
  await (kept ? blobs.putIfAbsent(result, seal(secret, kept)) : blobs.remove([claim])).catch(() => {});
  return { answer, isRepeat: false };
}
