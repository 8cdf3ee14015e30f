/** Whoever asks for the same thing later than this means it anew. */
const REPEAT_MS = 30 * 60_000;

export interface ActionKey {
  key: string;
  /** Once the server has answered, the same request is a new action. */
  settle(): void;
}

/** The same for the same request for as long as that has no answer, even after a reload. */
export async function keyOf(name: string, input: unknown): Promise<ActionKey> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify([name, input])));
  const slot = `action ${btoa(String.fromCharCode(...new Uint8Array(hash)))}`;
  const [earlier, at] = sessionStorage.getItem(slot)?.split(" ") ?? [];
  const key = earlier && Date.now() - Number(at) < REPEAT_MS ? earlier : crypto.randomUUID();
  try {
    sessionStorage.setItem(slot, `${key} ${Date.now()}`);
  } catch {
    // A full storage must not stop the work.
  }
  return { key, settle: () => sessionStorage.removeItem(slot) };
}
