import type { Random } from "../machine/random.ts";

/** What one schedule's office has set up. */
export function planOf(random: Random) {
  const { chance, pick } = random;
  const source = pick(["form", "sheet"] as const);
  const template = pick(["office", "office", "mirror", "native"] as const);
  const isInDrive = chance(0.75);
  const mailer = pick(["gmail", "gmail", "smtp"] as const);
  const quota = pick([undefined, undefined, undefined, undefined, "limit", "plan", "mail", "gmail"] as const);
  return {
    source,
    template,
    isInDrive,
    mailer,
    records: pick([1, 2, 2, 3]) + (quota ? 1 : 0),
    instances: pick([1, 2, 2]),
    converter: pick(["drive", "libreoffice"] as const),
    formats: pick(isInDrive ? [["pdf"], ["pdf"], ["pdf", "google"], ["docx"]] : [["pdf"], ["pdf", "docx"]]),
    hasSubfolders: chance(0.5),
    /** Every record wants the same file name. */
    namesCollide: chance(0.25),
    share: isInDrive ? pick([undefined, "quietly", "notify"] as const) : undefined,
    resends: chance(0.75),
    needsApproval: chance(0.12),
    numberStart: pick([1, 1001]),
    runWhen: source === "sheet" && chance(0.25) ? "empty" : "Ready",
    /** Each record is two rows. */
    isGrouped: source === "sheet" && chance(0.2),
    isNotified: chance(0.7),
    /** The workflow's daily limit, the free plan's, Paperline's count of mail, or Gmail's own. */
    quota: mailer === "smtp" && (quota === "mail" || quota === "gmail") ? undefined : quota,
    /** How much of it is left on the first day. */
    room: pick([1, 1, 2]),
    /** What is not known of Google goes either way. */
    switches: {
      sentDraft: pick(["400", "404"] as const),
      sentDraftResolves: chance(0.5),
      responseLagMs: pick([0, 0, 20_000]),
      maxPageSize: pick([2, Number.POSITIVE_INFINITY]),
      metadataFollowsSort: chance(0.5),
      notifications: pick(["once", "twice"] as const),
      grantTakesMs: 0,
    },
  };
}

export type Plan = ReturnType<typeof planOf>;

export const OWNER = "owner@example.com";
export const APPROVER = "approver@example.com";
export const ID_COLUMN = "Paperline id (Status)";
export const LINK_COLUMN = "Paperline link: letter (Status)";
/** Its members get no document. */
export const UNWANTED_TEAM = "Absent";

/** Every edition has another file name and subject. */
export function workflowOf(
  plan: Plan,
  ids: Record<"source" | "template" | "folder", string>,
  edition: number,
) {
  const document = {
    id: "letter",
    template: `https://drive.google.com/file/d/${ids.template}/view`,
    engine: plan.template === "mirror" ? "office" : "auto",
    fileName: `${plan.namesCollide ? "Letter" : "{{Name}}"} e${edition}`,
    destination: plan.isInDrive ? `https://drive.google.com/drive/folders/${ids.folder}` : "letters",
    folder: plan.hasSubfolders ? "{{Team}}" : undefined,
    formats: plan.formats,
    when: { field: "Team", op: "notEquals", value: UNWANTED_TEAM },
    share: plan.share && { respondent: "viewer", notify: plan.share === "notify" },
  };
  return {
    name: "Letters",
    timeZone: "UTC",
    source:
      plan.source === "form"
        ? { form: `https://docs.google.com/forms/d/${ids.source}/edit` }
        : {
            sheet: `https://docs.google.com/spreadsheets/d/${ids.source}/edit`,
            runWhen: plan.runWhen,
            groupBy: plan.isGrouped ? { field: "Name" } : undefined,
          },
    converter: plan.converter,
    numberStart: plan.numberStart,
    limits: plan.quota === "limit" ? { perDay: plan.room } : undefined,
    approval: plan.needsApproval ? { by: APPROVER } : undefined,
    documents: [document],
    emails: [{ to: "respondent", subject: `No {{_number}} says {{Note}} e${edition}`, resend: plan.resends }],
  };
}
