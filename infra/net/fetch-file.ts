import type { IncomingMessage } from "node:http";
import type { LookupFunction } from "node:net";
import { RetryableFailure } from "../../app/core/failures.ts";
import { mistake, ProblemError } from "../../schemas/problem.ts";

export const FETCH_LIMITS = { maxBytes: 50_000_000, timeoutMs: 30_000, maxRedirects: 5 };

export interface FetchOptions extends Partial<typeof FETCH_LIMITS> {
  /** Addresses that may be reached although they are not public. */
  allowAddresses?: string[];
  /** For an intranet: any address may be reached. */
  allowsPrivate?: boolean;
  /** In place of the system's resolver. */
  lookup?: LookupFunction;
  /** Ends the fetch, which then throws its reason. */
  signal?: AbortSignal;
  onBytes?(count: number): void;
}

export const fetchOptionsIn = (env: Readonly<Record<string, string | undefined>>): FetchOptions => ({
  allowsPrivate: env.PAPERLINE_ALLOW_PRIVATE_URLS === "1",
});

const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const CHECK_ADDRESS = "Check that the address opens in a browser without signing in.";

const problem = (cause: string, fix = CHECK_ADDRESS): ProblemError => mistake(cause, fix);

export const tooLarge = (maxBytes: number): ProblemError =>
  problem(`The file is larger than the limit of ${maxBytes / 1e6} MB.`, "Use a smaller file.");

/** Fetches an address that a stranger may have typed. No message quotes it, since messages are logged. */
export async function fetchFile(address: string, options: FetchOptions = {}): Promise<Uint8Array> {
  const { maxBytes, timeoutMs, maxRedirects } = { ...FETCH_LIMITS, ...options };
  const timeout = AbortSignal.timeout(timeoutMs);
  const signal = options.signal ? AbortSignal.any([timeout, options.signal]) : timeout;
  try {
    let url = webUrl(address);
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      const response = await request(url, { ...options, signal });
      const { statusCode = 0, headers } = response;
      if (statusCode === 200) return await readBody(response, maxBytes, options.onBytes);
      response.destroy();
      if (!REDIRECTS.includes(statusCode) || !headers.location) throw refusal(statusCode);
      url = webUrl(headers.location, url);
    }
    throw problem(`Its address redirects more than ${maxRedirects} times.`);
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof ProblemError || error instanceof RetryableFailure) throw error;
    if (!timeout.aborted) throw explained(error as NodeJS.ErrnoException);
    throw new RetryableFailure(`A picture did not arrive within ${timeoutMs / 1000} seconds.`, {
      cause: error,
    });
  }
}

function webUrl(address: string, base?: URL): URL {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw problem(`Its address ${base ? "redirects to one that " : ""}is not a valid HTTP or HTTPS address.`);
}

async function request(
  url: URL,
  { allowAddresses = [], allowsPrivate = false, lookup, signal }: FetchOptions,
): Promise<IncomingMessage> {
  // The agent judges the address that it connects to, so a name that changes its answer gains nothing.
  const { useAgent } = await import("request-filtering-agent");
  const agent = useAgent(url.href, {
    allowIPAddressList: allowAddresses,
    allowPrivateIPAddress: allowsPrivate,
  });
  const headers = { "user-agent": "Paperline", accept: "image/png, image/jpeg, */*;q=0.5" };
  const { get } = url.protocol === "https:" ? await import("node:https") : await import("node:http");
  return new Promise((resolve, reject) =>
    get(url, { agent, headers, lookup, signal }, resolve).on("error", reject),
  );
}

async function readBody(
  response: IncomingMessage,
  maxBytes: number,
  onBytes: FetchOptions["onBytes"],
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > maxBytes || Number(response.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
    onBytes?.(chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const refusal = (status: number): Error =>
  PASSING_STATUSES.includes(status)
    ? new RetryableFailure({
        cause: `A picture's server answered with status ${status}.`,
        fix: "",
        inConsole: { cause: "A picture's server is busy or failing." },
      })
    : mistake(`Its server answered with status ${status}.`, CHECK_ADDRESS, {
        cause: "Its server does not hand it over.",
      });

function explained(error: NodeJS.ErrnoException): Error {
  if (/is not allowed\. Because/.test(error.message)) {
    return mistake(
      "Its address is not on the public internet.",
      "Use a public address. On an intranet, an admin can set PAPERLINE_ALLOW_PRIVATE_URLS=1.",
      { fix: "Use a public address." },
    );
  }
  if (error.code === "ENOTFOUND") return problem("No server has the name in its address.");
  if (/CERT|TLS|SSL|UNABLE_TO_|^EPROTO$/.test(error.code ?? "")) {
    return problem("Its server has no valid certificate.");
  }
  if (error.code?.startsWith("HPE_")) return problem("Its address does not lead to a web server.");
  return new RetryableFailure("A picture's server cannot be reached.", { cause: error });
}
