import { alternativesTo, quoteName } from "../../../engine/language/names.ts";
import { looseName } from "../../../engine/values/text.ts";
import { isLocale, isTimeZone } from "../../../schemas/culture.ts";
import { googleIdIn } from "../../../schemas/google-links.ts";
import { fixAt, mistake } from "../../../schemas/problem.ts";
import type { Spreadsheet } from "../../core/ports/sheets.ts";

export function spreadsheetIdIn(address: string): string {
  const id = googleIdIn(address);
  if (id) return id;
  throw mistake(
    "It is not the address of a Google spreadsheet.",
    "Open the sheet, and copy the address from the browser.",
  );
}

/** The tab that is named, else the one in the address, else the first. */
export function chooseTab(
  { tabs }: Spreadsheet,
  name: string | undefined,
  address: string,
): Spreadsheet["tabs"][number] {
  if (name !== undefined) {
    const named =
      tabs.find(({ title }) => title === name) ??
      tabs.find(({ title }) => looseName(title) === looseName(name));
    if (named) return named;
    const hint = alternativesTo(
      name,
      tabs.map(({ title }) => title),
    );
    throw mistake(
      `The spreadsheet has no tab ${quoteName(name)}.${hint}`,
      "Correct source.tab.",
      fixAt("source.tab", (label) => `Choose another under ${label}.`),
    );
  }
  // An address may have it twice, and the browser keeps only the last one up to date.
  const gid = [...address.matchAll(/[#?&]gid=(\d+)/g)].at(-1)?.[1];
  const tab = gid === undefined ? tabs[0] : tabs.find(({ id }) => id === Number(gid));
  if (tab) return tab;
  throw mistake(
    "The tab that this address leads to is gone, or holds no cells.",
    "Open the right tab, and copy its address.",
  );
}

export function localeOf({ locale }: Spreadsheet): string | undefined {
  const tag = locale.replaceAll("_", "-");
  return isLocale(tag) ? Intl.getCanonicalLocales(tag)[0] : undefined;
}

/** Google may give only an offset. The `Etc` zones have the opposite sign. */
export function timeZoneOf({ timeZone }: Spreadsheet): string | undefined {
  const [, sign, hours] = /^GMT([+-])(\d\d):00$/.exec(timeZone) ?? [];
  const name = sign ? `Etc/GMT${sign === "+" ? "-" : "+"}${Number(hours)}` : timeZone;
  return isTimeZone(name) ? name : undefined;
}
