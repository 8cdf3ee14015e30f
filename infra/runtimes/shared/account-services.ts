import { WaitFailure } from "../../../app/core/failures.ts";
import { driveIdOf } from "../../../app/core/places.ts";
import type { Clock } from "../../../app/core/ports/clock.ts";
import type { Converter } from "../../../app/core/ports/converter.ts";
import type { Destination } from "../../../app/core/ports/destination.ts";
import type { Editors, PictureHost } from "../../../app/core/ports/editors.ts";
import type { Mailer } from "../../../app/core/ports/mailer.ts";
import type { OutputPorts } from "../../../app/core/ports/outputs.ts";
import type { Registry } from "../../../app/core/ports/registry.ts";
import type { Store } from "../../../app/core/ports/store.ts";
import type { RecipientDomains } from "../../../app/core/recipient-domains.ts";
import { readRecipientDomains } from "../../../app/core/recipient-domains.ts";
import { registryIn } from "../../../app/core/registry.ts";
import type { GoogleNeeds } from "../../../app/core/scopes.ts";
import type { PdfConverter } from "../../../app/documents/converters.ts";
import type { LoadPorts } from "../../../app/documents/drive-templates.ts";
import type { SourcePorts } from "../../../app/intake/source.ts";
import type { AccountPorts } from "../../../app/workflows/account.ts";
import { type LoadedWorkflow, loadWorkflow } from "../../../app/workflows/load.ts";
import { needsBesideMail, usesGoogle } from "../../../app/workflows/needs.ts";
import type { WorkflowFile } from "../../../app/workflows/read.ts";
import type { LoadFile } from "../../../engine/language/embeds.ts";
import { ProblemError } from "../../../schemas/problem.ts";
import type { Version } from "../../../schemas/stored.ts";
import type { Workflow } from "../../../schemas/workflow.ts";
import { lazily } from "../../lazily.ts";
import { fileLoader } from "../../local/file-loader.ts";
import { fetchOptionsIn } from "../../net/fetch-file.ts";
import type { Environment } from "../../workspace/auth/environment.ts";
import { type SheetHook, sourcePorts } from "./sources.ts";
import type { Workspace } from "./workspace.ts";

const WAIT_FOR_SIGN_IN_MS = 10 * 60_000;
/** A check creates nothing, so it has nothing to agree on. */
export const NO_REGISTRY: Registry = { agree: (_, make) => make(), withdraw: async () => {} };

/** For work that is under way, having no way to sign in is a reason to wait, not to fail. */
function waitForSignIn(error: unknown): never {
  throw error instanceof ProblemError
    ? new WaitFailure(error.problems[0] ?? error.message, { waitMs: WAIT_FOR_SIGN_IN_MS })
    : error;
}

/** What a runtime has of its own, outside Google Workspace. */
export interface RuntimeServices {
  /** Says who signs in to Google. */
  env: Environment;
  clock: Clock;
  converter: Converter;
  pictureHost: PictureHost | undefined;
  mirrors(): LoadPorts["mirrors"];
  /** One that is not in Drive. */
  destination(key: string): Destination;
  pictureFolders(version: Version): string[];
  /** Where Drive is to say that a spreadsheet has changed, if anywhere. */
  sheetHook?: SheetHook | undefined;
  /** Whether a mail server takes the mail that would otherwise go by Gmail. */
  mailsByServer?(settings: Workflow): boolean;
  /** Fills in what the runtime decides, where a workflow says `auto`. */
  load?(workflow: WorkflowFile, load: () => Promise<LoadedWorkflow>): Promise<LoadedWorkflow>;
}

/** What one account can reach: a runtime's premises and, once it is asked for, Google. */
export class AccountServices implements AccountPorts {
  readonly clock: Clock;
  readonly converter: Converter;
  readonly recipientDomains: RecipientDomains;
  readonly pictureHost: PictureHost | undefined;
  /** For work that has no store. */
  readonly ownEditors = this.editors(NO_REGISTRY);
  readonly workspace: () => Promise<Workspace>;
  readonly #runtime: RuntimeServices;
  readonly #loaders = new WeakMap<Version, LoadFile>();

  constructor(runtime: RuntimeServices) {
    const { env, clock, converter } = runtime;
    this.#runtime = runtime;
    this.clock = clock;
    this.converter = converter;
    this.recipientDomains = readRecipientDomains(env.PAPERLINE_RECIPIENT_DOMAINS);
    this.pictureHost = runtime.pictureHost;
    this.workspace = lazily(async () => new (await import("./workspace.ts")).Workspace(env, clock));
  }

  load(workflow: WorkflowFile, withoutPdf?: boolean): Promise<LoadedWorkflow> {
    const load = () => loadWorkflow(workflow, this.loadPorts(needsBesideMail(workflow.settings)), withoutPdf);
    return this.#runtime.load?.(workflow, load) ?? load();
  }

  loadPorts(needs: Partial<GoogleNeeds>): LoadPorts {
    const drive = async () => (await this.workspace()).driveFiles(needs);
    const sheets = async () => (await this.workspace()).sheets(needs);
    return { drive, sheets, editors: this.ownEditors, mirrors: this.#runtime.mirrors() };
  }

  editors(registry: Registry): Editors {
    const real = lazily(async () => (await this.workspace()).editors(registry).catch(waitForSignIn));
    return {
      obstacle: async () => (await real()).obstacle(),
      read: async (file) => (await real()).read(file),
      copy: async (...copying) => (await real()).copy(...copying),
    };
  }

  sources(settings: Workflow): SourcePorts {
    const { env, sheetHook } = this.#runtime;
    return sourcePorts(this.workspace, settings, { formsTopic: env.PAPERLINE_FORMS_TOPIC, sheetHook });
  }

  async removeStrays(store: Store): Promise<void> {
    await (await this.workspace()).removeStrays(registryIn(store));
  }

  outputs(settings: Workflow): OutputPorts {
    return {
      converter: this.converter,
      hasPictureHost: !!this.pictureHost,
      destination: this.destinations(NO_REGISTRY),
      imageFolderObstacle: async (id) => (await this.workspace()).imageFolderObstacle(settings, id),
      isInSharedDrive: async (id) => (await this.workspace()).isInSharedDrive(settings, id),
      gmailObstacle: async (address) =>
        this.#runtime.mailsByServer?.(settings) ? undefined : (await this.workspace()).gmailObstacle(address),
    };
  }

  destinations(registry: Registry): (key: string) => Destination {
    const inDrive = new Map<string, Destination>();
    return (key) => {
      const id = driveIdOf(key);
      if (!id) return this.#runtime.destination(key);
      const found = inDrive.get(id) ?? this.#driveDestination(id, registry);
      inDrive.set(id, found);
      return found;
    };
  }

  driveConverter(registry: Registry, onNoSignIn = waitForSignIn): PdfConverter {
    const real = lazily(async () => (await this.workspace()).converter(registry).catch(onNoSignIn));
    return { toPdf: async (...file) => (await real()).toPdf(...file) };
  }

  gmail(store: Store): () => Promise<Mailer> {
    return lazily(async () => (await this.workspace()).gmail(store).catch(waitForSignIn));
  }

  fileLoader(version: Version): LoadFile {
    const loader = this.#loaders.get(version) ?? this.#newLoader(version);
    this.#loaders.set(version, loader);
    return loader;
  }

  #newLoader(version: Version): LoadFile {
    const { settings } = version;
    const local = fileLoader({
      folders: this.#runtime.pictureFolders(version),
      fetch: fetchOptionsIn(this.#runtime.env),
    });
    if (!usesGoogle(settings)) return local;
    const real = lazily(async () => (await this.workspace()).loader(settings, local).catch(waitForSignIn));
    return async (file) => (await real())(file);
  }

  #driveDestination(id: string, registry: Registry): Destination {
    const real = lazily(async () => (await this.workspace()).destination(id, registry).catch(waitForSignIn));
    return {
      obstacle: async () => (await real()).obstacle(),
      has: async () => false,
      read: async (...file) => (await real()).read(...file),
      put: async (...file) => (await real()).put(...file),
      remove: async (...file) => (await real()).remove(...file),
      exportCopy: async (...copy) => (await real()).exportCopy(...copy),
      share: async (...sharing) => (await real()).share(...sharing),
    };
  }
}
