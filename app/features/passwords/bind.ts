import type { Values } from "../../../engine/language/fill.ts";
import type { CompiledTemplate } from "../../../engine/language/index.ts";
import { quoteName } from "../../../engine/language/names.ts";
import { MAX_PASSWORD_BYTES, preparedPassword } from "../../../engine/pdf/encryption.ts";
import { compilePlain } from "../../../engine/text/plain.ts";
import { type Fault, fixAt, ProblemError } from "../../../schemas/problem.ts";
import type { DocumentSettings } from "../../../schemas/workflow.ts";
import type { Binder } from "../../binding/binder.ts";
import type { CompiledPassword } from "../../entries/workflow.ts";

/** Stands where a value is blank, so that what is left around it cannot pass for the password. */
const BLANK = "\0";

function compilePassword(text: string): CompiledTemplate<string> {
  const plain = compilePlain(text, (value) => (preparedPassword(value).trim() ? value.trim() : BLANK));
  return {
    ...plain,
    bind(options) {
      const bound = plain.bind(options);
      return { ...bound, uses: bound.uses.map((use) => ({ ...use, isCaseSensitive: true })) };
    },
  };
}

/** `binder` is the document's. */
export function bindPassword(document: DocumentSettings, binder: Binder): CompiledPassword | undefined {
  const { password } = document;
  if (password === undefined) return undefined;
  checkOtherFiles(document, binder);
  const place = binder.shortPlace("password");
  const bound = binder.report.bind([binder.place("password"), place], () => compilePassword(password), {
    ...binder.options,
    missing: "error",
  });
  const fields = [...new Set(bound.uses.map(({ name }) => quoteName(name)))].join(" or ");
  const refusal = (cause: string, fix: string): ProblemError =>
    new ProblemError({ ...place, cause, fix: fields ? `${fix} ${fields}.` : "Choose another." });

  function filled(values: Values): string {
    try {
      return bound.renderNow(values).trim();
    } catch (error) {
      if (!(error instanceof ProblemError) || bound.problems.length > 0) throw error;
      // Its own words may quote the value.
      throw refusal("The password cannot be worked out, as when a date is no date.", "Correct");
    }
  }

  return {
    uses: bound.uses,
    of(values) {
      const text = filled(values);
      const prepared = preparedPassword(text);
      if (!prepared || text.includes(BLANK))
        throw refusal("The password, or a part of it, is blank, so no PDF was made.", "Fill in");
      if (/[\p{Cc}\p{Zl}\p{Zp}]/u.test(text))
        throw refusal("The password holds a line break or a tab, which nobody could type.", "Correct");
      if ([text, prepared].some((one) => Buffer.byteLength(one) > MAX_PASSWORD_BYTES))
        throw refusal(`The password is longer than a PDF's limit of ${MAX_PASSWORD_BYTES} bytes.`, "Shorten");
      return text;
    },
  };
}

/** Only a record's own PDF is locked. A mail attaches and links that, so other files reach people by sharing or filing. */
function checkOtherFiles(
  { formats, share, combine, unlockedCopies }: DocumentSettings,
  binder: Binder,
): void {
  const refuse = (fault: Fault): void => binder.report.refuse(binder.place("password"), fault);
  const open = [...new Set(formats)].filter((format) => format !== "pdf");
  const files = open.map((format) => (format === "google" ? "Google copy" : `${format} file`)).join(" and ");
  if (!formats.includes("pdf"))
    refuse({
      cause: `Only a PDF can have a password, and the ${files} would go out without one.`,
      fix: "Add pdf to the document's formats, and do without --no-pdf.",
      inConsole: fixAt("documents.*.formats", (label) => `Tick PDF under ${label}.`),
    });
  else if (files && share)
    refuse({
      cause: `The ${files} would be shared without a password.`,
      fix: "Make pdf the document's only format, or do not share it.",
    });
  else if ((files || combine) && !unlockedCopies) {
    const copies = [files, combine && "stack"].filter(Boolean).join(" and the ");
    refuse({
      cause: `The ${copies} would be filed without the password, for anyone who can open the destination.`,
      fix: `If that is only your office, set unlockedCopies: true. Otherwise ${[files && "make pdf the only format", combine && "remove combine"].filter(Boolean).join(" and ")}.`,
      inConsole: fixAt(
        "documents.*.unlockedCopies",
        (label) =>
          `If that is only your office, turn on ${label}. Otherwise make only a PDF, and do not join them.`,
      ),
    });
  }
}
