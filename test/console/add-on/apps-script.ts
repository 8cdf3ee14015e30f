import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

const source = (name: string) =>
  readFileSync(new URL(`../../../console/add-on/${name}`, import.meta.url), "utf8");
const MANIFEST = JSON.parse(source("appsscript.json"));
export const SCOPES = MANIFEST.oauthScopes.map((scope) => scope.split("/").at(-1));

/** The add-on in one file's editor, among stand-ins for the services of Apps Script's reference. */
export function addOn(kind: "form" | "sheet", id: string, properties: object) {
  const seen = {
    menu: [] as string[][],
    alerts: [] as string[],
    pages: [] as string[],
    warnings: [] as string[],
    requests: [] as any[],
    triggers: [] as any[],
    scopes: new Set<string>(),
  };
  const world = { isAuthorised: true, status: 204 as number | undefined };
  function needing(scope: string | undefined, work) {
    return (...args) => {
      if (!world.isAuthorised || (scope && !SCOPES.includes(scope)))
        throw new Error("You do not have permission.");
      if (scope) seen.scopes.add(scope);
      return work(...args);
    };
  }
  const items: string[][] = [];
  const menu = {
    addItem: (...item) => items.push(item) && menu,
    addSeparator: () => menu,
    addToUi: () => void seen.menu.push(...items),
  };
  const ui = {
    createAddonMenu: () => menu,
    alert: (text) => void seen.alerts.push(text),
    showModalDialog: needing("script.container.ui", ({ html }) => void seen.pages.push(html)),
  };
  const uiOf = (own: string) => () => {
    if (own !== kind) throw new Error("Cannot call getUi() from this context.");
    return ui;
  };
  const file = { getId: () => id };
  const newTrigger = (handler) => ({
    forSpreadsheet: (source) => ({
      onEdit: () => ({
        create: () => void seen.triggers.push({ source, getHandlerFunction: () => handler }),
      }),
    }),
  });

  const script: any = {
    console: { warn: (text) => void seen.warnings.push(text) },
    SpreadsheetApp: {
      getUi: uiOf("sheet"),
      getActiveSpreadsheet: needing("spreadsheets.currentonly", () => (kind === "sheet" ? file : null)),
    },
    FormApp: {
      getUi: uiOf("form"),
      getActiveForm: needing("forms.currentonly", () => (kind === "form" ? file : null)),
    },
    HtmlService: {
      createHtmlOutput(html) {
        const page = { html, setWidth: () => page, setHeight: () => page };
        return page;
      },
    },
    PropertiesService: {
      getScriptProperties: needing(undefined, () => ({ getProperty: (name) => properties[name] ?? null })),
    },
    ScriptApp: {
      AuthMode: { FULL: "FULL" },
      requireAllScopes: needing(undefined, () => {}),
      newTrigger: needing("script.scriptapp", newTrigger),
      getUserTriggers: needing("script.scriptapp", (of) =>
        seen.triggers.filter(({ source }) => source === of),
      ),
      deleteTrigger: needing(
        "script.scriptapp",
        (one) => void seen.triggers.splice(seen.triggers.indexOf(one), 1),
      ),
    },
    Utilities: {
      computeHmacSha256Signature: (value, key) => [
        ...new Int8Array(createHmac("sha256", key).update(value).digest()),
      ],
    },
    UrlFetchApp: {
      fetch: needing("script.external_request", (url, options) => {
        const { status } = world;
        seen.requests.push({ url, ...options });
        if (!status || (status >= 400 && !options.muteHttpExceptions)) throw new Error("Request failed.");
        return { getResponseCode: () => status };
      }),
    },
  };
  runInNewContext(source("Code.gs"), script);

  return {
    ...{ seen, world, script },
    choose(caption: RegExp) {
      if (seen.menu.length === 0) script.onOpen();
      script[seen.menu.find(([one]) => caption.test(one))?.[1] as string]();
    },
    edit() {
      for (const { source, getHandlerFunction } of seen.triggers)
        script[getHandlerFunction()]({ source, value: "Private" });
    },
  };
}
