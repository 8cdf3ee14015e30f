import { RetryableFailure, WaitFailure } from "../../app/core/failures.ts";
import type { Converter } from "../../app/core/ports/converter.ts";
import { WAIT_FOR_PERSON_MS } from "../../app/core/retries.ts";
import { withLinkStyles } from "../../engine/formats/docx/link-styles.ts";
import { ASK_ADMIN, type Fault, mistake, ProblemError } from "../../schemas/problem.ts";
import { OPEN_FONTS } from "../open-fonts.ts";

/** A step's four tries fit into one function's request. */
const TIMEOUT_MS = 100_000;

/** What the local converter does: LibreOffice's own defaults, where Gotenberg's differ, and fresh contents. */
const PDF_OPTIONS = {
  updateIndexes: "true",
  skipEmptyPages: "true",
  reduceImageResolution: "true",
  maxImageResolution: "300",
};

const NO_SERVICE = { ...ASK_ADMIN, cause: "The service that makes PDFs cannot be used." };

export interface GotenbergOptions {
  url: string;
  /** For a private Cloud Run service. */
  idToken?: (() => Promise<string>) | undefined;
  timeoutMs?: number;
}

/** Gotenberg 8, from 8.34 on: earlier ones fetch what a file links to, and no request can forbid that. */
export function gotenbergConverter({ url, idToken, timeoutMs = TIMEOUT_MS }: GotenbergOptions): Converter {
  const route = `${url.replace(/\/+$/, "")}/forms/libreoffice/convert`;
  const obstacle =
    /^https?:\/\//i.test(url) && URL.canParse(route)
      ? undefined
      : {
          cause: "PAPERLINE_GOTENBERG_URL is no web address.",
          fix: "Set it to Gotenberg's, or unset it.",
          inConsole: NO_SERVICE,
        };

  async function post(form: FormData, stop?: AbortSignal): Promise<{ response: Response; body: Buffer }> {
    const headers = idToken && { authorization: `Bearer ${await idToken()}` };
    const signal = AbortSignal.timeout(timeoutMs);
    try {
      const response = await fetch(route, {
        method: "POST",
        body: form,
        headers,
        redirect: "manual",
        signal: stop ? AbortSignal.any([signal, stop]) : signal,
      });
      return { response, body: Buffer.from(await response.arrayBuffer()) };
    } catch {
      // The error is dropped, since it may quote the token.
      throw new RetryableFailure(
        signal.aborted
          ? `Gotenberg did not answer within ${timeoutMs / 1000} seconds.`
          : "Gotenberg cannot be reached.",
      );
    }
  }

  return {
    async toPdf(bytes, format, signal) {
      if (obstacle) throw new ProblemError({ place: "", ...obstacle });
      // Gotenberg lets LibreOffice guess the format, which would print a damaged file as plain text.
      if (!startsWith(bytes, "PK")) throw unreadable();
      const form = new FormData();
      form.set("files", new Blob([format === "docx" ? withLinkStyles(bytes) : bytes]), `document.${format}`);
      for (const [name, value] of Object.entries(PDF_OPTIONS)) form.set(name, value);
      const { response, body } = await post(form, signal);
      if (response.ok && startsWith(body, "%PDF-")) return { pdf: body };
      throw failureOf(response, body);
    },
    // Asking would start an instance, and an admin's computer has no token for it.
    obstacle: async () => obstacle,
    // Gotenberg does not say which fonts it has.
    missingFonts: async () => [],
    fonts: OPEN_FONTS,
    close: async () => {},
  };
}

const startsWith = (bytes: Uint8Array, text: string): boolean =>
  Buffer.from(text).equals(bytes.subarray(0, text.length));

const unreadable = (): ProblemError =>
  mistake(
    "Gotenberg cannot read the document, so no PDF was made.",
    "Open the template, save it again without a password, and retry.",
  );

/** The answer's own words are never quoted. */
function failureOf({ status, headers }: Response, body: Buffer): Error {
  // Cloud Run refuses with the same statuses, but only Gotenberg sends this header.
  const isOwn = headers.has("gotenberg-trace");
  const wait = (why: Fault): Error => new WaitFailure(why, { waitMs: WAIT_FOR_PERSON_MS });

  if (status === 429 || status === 408 || status >= 500) {
    const why = status === 429 ? "is busy" : isOwn && status === 503 ? "ran out of time" : "failed";
    const notBeforeMs = Math.min(Number(headers.get("retry-after")) || 0, 20) * 1000;
    return new RetryableFailure(
      {
        cause: `Gotenberg ${why} (${status}).`,
        fix: "",
        inConsole: { cause: `The service that makes PDFs ${why}.` },
      },
      { notBeforeMs },
    );
  }
  if (status === 413)
    return mistake("The document is too large for Gotenberg.", "Use smaller pictures, and retry.");
  if (isOwn && status === 400 && !startsWith(body, "Invalid form data")) return unreadable();
  if (isOwn && status === 403)
    return mistake(
      "The document links to an address that Gotenberg may not fetch.",
      "Embed it in the template, and retry.",
    );
  if (status === 401 || status === 403)
    return wait({
      cause: `Gotenberg does not let this account in (${status}).`,
      fix: "Run terraform apply, which grants roles/run.invoker.",
      inConsole: NO_SERVICE,
    });
  return wait({
    cause: `No PDF came from Gotenberg (${status}).`,
    fix: "Check that PAPERLINE_GOTENBERG_URL leads to Gotenberg 8 with LibreOffice, and run terraform apply.",
    inConsole: NO_SERVICE,
  });
}
