import { allMatches } from "../../../app/core/paging.ts";
import { FORMAT_VERSION } from "../../../schemas/stored.ts";
import { docx } from "../../support/docx.ts";
import { png } from "../../support/office.ts";
import type { Account } from "../../workspace/index.ts";
import type { Stack } from "./stack.ts";

export const MINUTE_MS = 60_000;
/** Longer than any lease. */
export const LEASE_OVER_MS = 21 * MINUTE_MS;
export const KINDS = ["form", "sheet"] as const;
export type Kind = (typeof KINDS)[number];

/** In every record, so that a log line which quotes an answer is found. */
export const PRIVATE_ANSWER = "Marzipan";

export const guests = (count: number) => Array.from({ length: count }, (_, index) => `Guest${index + 1}`);

let offices = 0;

export type Office = Awaited<ReturnType<typeof openOffice>>;

/** An owner, its own unless one is given, with a source and a workflow that makes a PDF in Drive, shares it and mails it. */
export async function openOffice(stack: Stack, kind: Kind, more: object = {}, sharedOwner?: Account) {
  const { google, store, fleet, relay } = stack;
  const id = `${kind}-${++offices}`;
  const owner = sharedOwner ?? google.addAccount(`${id}@example.com`);
  const folder = google.drive.addFolder({ name: "Out", owner });
  const photos = google.drive.addFolder({ name: "Photos", owner });
  const content = docx(["{{_number}} {{Name}} {{Likes}}", "{{Embed IMAGE, Photo, width=50}}"]);
  const template = google.drive.addFile({ name: "letter.docx", content, owner });
  const photo = google.drive.addFile({
    name: "photo.png",
    content: await png(20, 20),
    parent: photos,
    owner,
  });
  const questions = ["Name", "Likes", { title: "Photo", kind: "upload" as const }];
  const form = google.forms.add({ title: id, owner, collectEmail: "VERIFIED", questions });
  const sheet = google.sheets.add({
    title: id,
    owner,
    rows: [["Name", "Likes", "Photo", "Email", "Status"]],
  });
  const folderUrl = ({ id }: { id: string }) => `https://drive.google.com/drive/folders/${id}`;

  const workflow = {
    name: id,
    source:
      kind === "form"
        ? { form: `https://docs.google.com/forms/d/${form.id}/edit` }
        : {
            sheet: `https://docs.google.com/spreadsheets/d/${sheet.id}/edit`,
            imageFolders: [folderUrl(photos)],
          },
    documents: [
      {
        template: `https://drive.google.com/file/d/${template.id}/view`,
        fileName: "{{Name}}",
        destination: folderUrl(folder),
        share: { respondent: "viewer", notify: true },
      },
    ],
    emails: [{ to: "respondent", subject: "{{_number}} {{Name}}" }],
    ...more,
  };
  const addressOf = (name: string) => `${name.toLowerCase()}@respondent.example.org`;

  return {
    ...{ id, kind, owner, workflow, form, sheet, template, folder, photo, addressOf },

    /** As Terraform does it. The sweep then has the source polled and watched. */
    async define() {
      const definition = { owner: owner.email, text: JSON.stringify(workflow), files: [] };
      await store.transact(async (transaction) =>
        transaction.set("definitions", id, {
          id,
          format: FORMAT_VERSION,
          managedBy: "terraform",
          ...definition,
        }),
      );
      await stack.sweep();
      await relay.settle();
      const { problems } = await store.get("intakes", id);
      if (problems.length > 0) throw new Error(`The workflow does not run: ${JSON.stringify(problems)}`);
      // Drive greets a new channel, and is then silent for three minutes after each notification.
      await stack.notify();
      await relay.settle();
      await fleet.advance(4 * MINUTE_MS);
    },

    /** So that later sweeps leave it alone. */
    close: () => store.transact(async (transaction) => transaction.delete("definitions", id)),

    /** A response, or a `Ready` row. */
    arrive(Name: string, { hasPhoto = false, at }: { hasPhoto?: boolean; at?: number } = {}) {
      const email = addressOf(Name);
      if (kind === "sheet")
        return sheet.append([Name, PRIVATE_ANSWER, hasPhoto ? photo.id : "", email, "Ready"]);
      const answers = { Name, Likes: PRIVATE_ANSWER, ...(hasPhoto && { Photo: [photo] }) };
      form.submit(answers, { email, ...(at && { at: new Date(at).toISOString() }) });
    },

    /** Responses within the last minute. Forms promises no order, so they come in another than that of their times. */
    arriveInBurst(names: readonly string[]) {
      const start = stack.clock.now() - MINUTE_MS;
      const shuffled = [...names.keys()].sort((one, other) => (one % 7) - (other % 7) || other - one);
      for (const index of shuffled) this.arrive(names[index], { at: start + index });
    },

    entries: async () =>
      (await allMatches(store, "ofWorkflow", { where: { workflowId: id } })).sort(
        (one, other) => (one.number ?? Number.POSITIVE_INFINITY) - (other.number ?? Number.POSITIVE_INFINITY),
      ),
    filed: () => google.drive.children(folder).filter(({ trashed }) => !trashed),
    mails: () => google.gmail.sent.filter(({ account }) => account === owner.email),
  };
}
