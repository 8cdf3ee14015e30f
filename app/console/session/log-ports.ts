import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import type { Problem } from "../../../schemas/problem.ts";
import type { PlannedDocument } from "../../../schemas/stored.ts";
import type { Metering } from "../../accounts/plans.ts";
import type { Actor } from "../../core/access.ts";
import type { OwnFont } from "../../core/ports/converter.ts";
import type { DriveFiles } from "../../core/ports/drive-files.ts";
import type { MailSetup } from "../../core/ports/mailer.ts";
import type { MailAccount } from "../../deliveries/email/quota.ts";
import type { Ruling } from "../../operations/decide.ts";
import type { RecordChange } from "../../operations/forecast/changes.ts";
import type { Places } from "../../operations/log/entries.ts";
import type { Remaking } from "../../operations/remake.ts";
import type { Resending } from "../../operations/resend.ts";
import type { Chosen } from "../../operations/retry.ts";
import type { Sending } from "../../operations/send-saved.ts";

export type DocumentFile = PlannedDocument["files"][number];

export interface AccountSetup {
  metering: Metering | undefined;
  upgradeUrl: string | undefined;
}

/** On one machine, where a person sets up the way that mail goes. */
export interface MailSetupPorts {
  /** `isFixed` if Paperline was started with a server, which comes first. */
  read(): { setup: MailSetup | undefined; isFixed: boolean };
  /** Throws, and keeps nothing, unless the server or Gmail lets Paperline in. */
  save(setup: MailSetup | undefined): Promise<void>;
  /** Gives the address of Google's consent page. `client` is an OAuth client's file, unless one is known. */
  signIn(client: Uint8Array | undefined, withDrive: boolean): Promise<string>;
  /** Why the last sign-in failed, and whether it can go without a client's file. */
  signInState(): {
    problems: readonly Problem[];
    hasClient: boolean;
    mayMail: boolean;
    mayUseDrive: boolean;
    /** How many have succeeded since Paperline started. */
    signIns: number;
    account: string | undefined;
  };
}

export interface LogPorts {
  /** These have stored the change when they return. The work that follows may still go on. */
  retry(chosen: Chosen, warn: (warning: Problem) => void): Promise<void>;
  decide(actor: Actor, ids: readonly string[], ruling: Ruling): Promise<void>;
  reopen(actor: Actor, ids: readonly string[]): Promise<void>;
  resend(ids: readonly string[], asked: Resending): Promise<void>;
  remake(asked: Remaking, warn: (warning: Problem) => void): Promise<void>;
  send(asked: Omit<Sending, "hasServer">): Promise<void>;
  forecastRemake(asked: Remaking, warn: (warning: Problem) => void): Promise<RecordChange[]>;
  places: Places;
  mail?: MailSetupPorts;
  /** From a folder or the bucket. Undefined if it is no longer there. */
  readFiled(document: PlannedDocument, file: DocumentFile): Promise<Uint8Array | undefined>;
  /** Both with the actor's own account. */
  drive(actor: Actor): Promise<DriveFiles>;
  toPdf(
    actor: Actor,
    bytes: Uint8Array,
    format: OfficeFormat,
    fonts?: readonly OwnFont[],
  ): Promise<Uint8Array>;
  account(actor: Actor): Promise<AccountSetup>;
  /** Undefined unless mail can go through Gmail. It may have to ask Gmail, and throws if that fails. */
  mailbox(actor: Actor): Promise<MailAccount | undefined>;
}
