import { z } from "zod";
import { isAddress } from "../../../engine/text/addresses.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { MailSetupPorts } from "../session/log-ports.ts";
import type { Session } from "../session/operation.ts";
import { operation } from "../session/operation.ts";
import { upload } from "../session/upload.ts";

const text = z.string().max(320);

const server = z.object({
  way: z.literal("smtp"),
  host: text.trim().regex(/^[\w.-]+$/, "Write the server's name alone, such as smtp.example.org"),
  port: z.int().min(1).max(65_535),
  user: text.trim(),
  /** Empty to keep the one that is stored for this server and user. */
  password: z.string().max(1000),
  from: text.trim(),
});

function portsOf({ ports }: Session): MailSetupPorts {
  if (ports.log.mail) return ports.log.mail;
  throw new ProblemError({
    place: "",
    cause: "Mail goes the way that this deployment's admin has set.",
    fix: "Ask them to change it.",
  });
}

/** Never the password. */
function serverIn(url: string): Omit<z.output<typeof server>, "password"> {
  const { hostname: host, port, username, search } = new URL(url);
  return {
    way: "smtp",
    host,
    port: Number(port),
    user: decodeURIComponent(username),
    from: new URLSearchParams(search).get("from") ?? "",
  };
}

/** Null in a deployment. */
export const mailSetup = operation(
  z.object({}),
  async ({
    ports: {
      log: { mail },
    },
  }) => {
    if (!mail) return null;
    const { setup, isFixed } = mail.read();
    return {
      way: setup?.way ?? ("outbox" as const),
      server: setup?.way === "smtp" ? serverIn(setup.url) : undefined,
      isFixed,
      google: mail.signInState(),
    };
  },
);

export const setUpMail = operation(
  z.discriminatedUnion("way", [server, z.object({ way: z.enum(["gmail", "outbox"]) })]),
  async (session, chosen) => {
    const mail = portsOf(session);
    if (chosen.way !== "smtp") return mail.save(chosen.way === "gmail" ? { way: "gmail" } : undefined);
    const { host, port, user, password, from } = chosen;
    const { setup } = mail.read();
    const before = setup?.way === "smtp" ? new URL(setup.url) : undefined;
    const url = new URL(`smtp://${host}:${port}`);
    url.username = encodeURIComponent(user);
    // A password goes to no other server than the one that it was given for.
    const kept = before?.host === url.host && before.username === url.username ? before.password : "";
    url.password = user && (encodeURIComponent(password) || kept);
    if (!isAddress(from || user))
      throw new ProblemError({
        place: "",
        cause: "It is not clear which address the emails are from.",
        fix: "Write it under “Send from”.",
      });
    if (user && !url.password)
      throw new ProblemError({ place: "", cause: "The password is missing.", fix: "Type it." });
    if (from) url.searchParams.set("from", from);
    return mail.save({ way: "smtp", url: url.href });
  },
);

export const signInToGoogle = operation(
  z.object({ client: upload.optional(), withDrive: z.boolean().default(false) }),
  async (session, { client, withDrive }) => ({
    url: await portsOf(session).signIn(client?.bytes, withDrive),
  }),
);
