import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { secureHeaders } from "hono/secure-headers";
import { getMimeType } from "hono/utils/mime";
import { ACTIONS, CONSOLE_HEADER, CONSOLE_LIMITS, type Refusal } from "../../schemas/console.ts";
import { followedBy, type Problem, ProblemError } from "../../schemas/problem.ts";
import { disposition } from "../api/downloads.ts";
import { type Actor, Forbidden } from "../core/access.ts";
import { RetryableFailure, WaitFailure } from "../core/failures.ts";
import { once } from "./once.ts";
import { OPERATIONS } from "./operations.ts";
import { Download, type Operation } from "./session/operation.ts";
import type { ConsolePorts } from "./session/ports.ts";

export interface ConsoleOptions {
  /** Who sent the request. Throws `ProblemError` if that cannot be proved. */
  identify(request: Request): Promise<Actor>;
  /** A file of the browser app, by its name. */
  asset(name: string): Promise<Uint8Array | undefined>;
  /** Told of a failure that is not the user's. */
  onFault(error: unknown): void;
}

const SELF = "'self'";
const HEADERS = secureHeaders({
  strictTransportSecurity: false,
  // With no-referrer, browsers may send `Origin: null`.
  referrerPolicy: "same-origin",
  contentSecurityPolicy: {
    defaultSrc: [SELF],
    // The component library and mails' previews style inline.
    styleSrc: [SELF, "'unsafe-inline'"],
    imgSrc: [SELF, "data:", "blob:"],
    fontSrc: [SELF, "data:"],
    objectSrc: ["'none'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  },
});

const problem = (cause: string, fix: string, place = ""): Problem => ({ place, cause, fix });
const RELOAD = "Reload the page.";
const TOO_LARGE = problem(
  "It is too much to send at once.",
  `Use files of up to ${CONSOLE_LIMITS.fileBytes / 1e6} MB.`,
);

const refuse = (
  context: Context,
  status: 400 | 401 | 403 | 404 | 413 | 422 | 500 | 503,
  ...problems: readonly Problem[]
): Response => context.json({ problems } satisfies Refusal, status);

/** A proxy in front may end TLS, so only hosts are compared. */
function isFromOwnPage({ headers, url }: Request): boolean {
  const origin = headers.get("origin");
  const isOwn = origin === null || (URL.canParse(origin) && new URL(origin).host === new URL(url).host);
  return isOwn && headers.has(CONSOLE_HEADER);
}

function streamOf(chunks: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

const sent = (context: Context, { name, mediaType, content }: Download): Response =>
  context.body(
    content instanceof Uint8Array ? (content as Uint8Array<ArrayBuffer>) : streamOf(content),
    200,
    {
      "Content-Type": mediaType,
      "Content-Disposition": disposition("attachment", name),
    },
  );

/** The browser app, and its operations under `/console`. Nothing changes on a GET. */
export function consoleApp(ports: ConsolePorts, { identify, asset, onFault }: ConsoleOptions): Hono {
  const operations = new Map<string, Operation>(Object.entries(OPERATIONS));
  const app = new Hono<{ Variables: { actor: Actor } }>();

  app.use(HEADERS, async (context, next) => {
    context.header("Cache-Control", "no-store");
    try {
      context.set("actor", await identify(context.req.raw));
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      const isPage = context.req.header("accept")?.includes("text/html");
      return isPage ? context.text(error.message, 401) : refuse(context, 401, ...error.problems);
    }
    return next();
  });

  app.post(
    "/console/:name",
    async (context, next) =>
      isFromOwnPage(context.req.raw)
        ? next()
        : refuse(context, 403, problem("The request came from another site.", "Use the console's own page.")),
    bodyLimit({
      maxSize: CONSOLE_LIMITS.requestBytes,
      onError: (context) => refuse(context, 413, TOO_LARGE),
    }),
    async (context) => {
      const name = context.req.param("name");
      const chosen = operations.get(name);
      if (!chosen) return refuse(context, 404, problem("This page is from another version.", RELOAD));
      const { data, error } = chosen.input.safeParse(await context.req.json().catch(() => undefined));
      const [issue] = error?.issues ?? [];
      if (issue)
        return refuse(context, 400, {
          ...problem(`${issue.message}.`, "Correct it.", issue.path.join(".")),
          inConsole: { place: "" },
        });
      const session = { actor: context.get("actor"), ports };
      const run = (): Promise<unknown> => chosen.run(session, data);
      const key = context.req.header(ACTIONS.keyHeader);
      const { answer, isRepeat } = key
        ? await once(session, { key, name, body: await context.req.text() }, run)
        : { answer: await run(), isRepeat: false };
      if (isRepeat) context.header(ACTIONS.repeatHeader, "true");
      return answer instanceof Download ? sent(context, answer) : context.json(answer ?? null);
    },
  );

  async function file(context: Context, name: string): Promise<Response> {
    const bytes = await asset(name);
    if (!bytes) return refuse(context, 404, problem("The console has no such file.", RELOAD));
    // An asset's name holds a hash of its content.
    if (name !== "index.html") context.header("Cache-Control", "private, max-age=31536000, immutable");
    return context.body(bytes as Uint8Array<ArrayBuffer>, 200, {
      "Content-Type": getMimeType(name) ?? "application/octet-stream",
    });
  }
  app.get("/assets/:name", (context) => file(context, context.req.param("name")));
  app.get("*", (context) => file(context, "index.html"));

  app.onError((error, context) => {
    if (error instanceof ProblemError)
      return refuse(context, error instanceof Forbidden ? 403 : 422, ...error.problems);
    if (error instanceof WaitFailure || error instanceof RetryableFailure)
      return refuse(context, 503, followedBy(error.problem, "Then try again."));
    onFault(error);
    return refuse(
      context,
      500,
      problem("Paperline has met a fault of its own.", "Try again, or tell an admin."),
    );
  });

  return new Hono().route("/", app);
}
