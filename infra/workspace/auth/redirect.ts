import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { ProblemError } from "../../../schemas/problem.ts";

const PATIENCE_MINUTES = 15;

/** Where Google sends the browser after the consent page (RFC 8252, section 7.3). */
export interface Redirect {
  uri: string;
  state: string;
  /** The query of the first address that belongs to this sign-in. */
  answer: Promise<URLSearchParams>;
  /** Takes an address that was pasted. False if it does not belong to this sign-in. */
  offer(address: string): boolean;
  close(): void;
}

export async function listenForRedirect(): Promise<Redirect> {
  const state = randomBytes(24).toString("base64url");
  let settle: (query: URLSearchParams) => void;
  let timer: NodeJS.Timeout;
  const answer = new Promise<URLSearchParams>((resolve, reject) => {
    settle = resolve;
    timer = setTimeout(() => reject(noAnswer()), PATIENCE_MINUTES * 60_000);
  });

  function offer(address: string): boolean {
    const query = new URLSearchParams(/\?([^\s#"']*)/.exec(address)?.[1]);
    const belongs = query.get("state") === state && (query.has("code") || query.has("error"));
    if (belongs) settle(query);
    return belongs;
  }

  // Anything else is turned away without ending the wait: a browser also asks for an icon.
  const server = createServer((request, response) => {
    const belongs = offer(request.url ?? "");
    response.writeHead(belongs ? 200 : 400, {
      "content-type": "text/plain; charset=utf-8",
      connection: "close",
    });
    response.end(
      belongs
        ? "Paperline has Google's answer. Close this tab, and go back to where you were."
        : "This page belongs to another sign-in. Open the address that the terminal shows now.",
    );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    uri: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    state,
    answer,
    offer,
    close() {
      clearTimeout(timer);
      server.close().closeAllConnections();
    },
  };
}

const noAnswer = (): ProblemError =>
  new ProblemError({
    place: "",
    cause: `No answer came from Google in ${PATIENCE_MINUTES} minutes.`,
    fix: "Run the command again. If the page said that access is blocked, add your account as a test user under Google Auth Platform > Audience in the Cloud console.",
    inConsole: {
      fix: "Sign in again. If the page said that access is blocked, add your account as a test user in the Cloud console.",
    },
  });
