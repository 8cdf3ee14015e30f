import { expect, test } from "vitest";
import { nameOfSetting, pathOf } from "../../../schemas/setting-names.ts";
import { LABELS } from "../../../schemas/settings.ts";
import { SETTING_KEYS } from "../support/settings.ts";

// That each has an input too is for the browser's test.
test("every key of a workflow has a label, and every label a key", () => {
  const isNear = (one: string, other: string) =>
    `${one}.`.startsWith(`${other}.`) || other.startsWith(`${one}.`);

  expect(SETTING_KEYS).toEqual(
    expect.arrayContaining([
      "documents.*.combine.quietMinutes",
      "lookups.*.match.*",
      "documents.*.place.*.x",
    ]),
  );
  expect(SETTING_KEYS.filter((key) => !(key in LABELS))).toEqual([]);
  expect(Object.keys(LABELS).filter((one) => !SETTING_KEYS.some((key) => isNear(one, key)))).toEqual([]);
});

test.each([
  [["emails", 1, "to"], "Email 2, To"],
  [["emails", 0, "attach", 2], "Email 1, Attachments"],
  [["documents", 0], "Document 1"],
  [["documents", 0, "place", 2, "width"], "Document 1, Box 3, Width"],
  [["lookups", "client.tab", "tab"], "Lookup “client.tab”, Tab"],
  [["constructor"], ""],
])("%j is called %j", (path, name) => {
  expect(nameOfSetting(path)).toBe(name);
});

test("a fix leads to the input in the problem's own document", () => {
  expect(pathOf("documents.*.formats", ["documents", 2, "password"])).toEqual(["documents", 2, "formats"]);
  expect(pathOf("documents.*.formats", ["emails", 2, "to"])).toEqual(["documents", 0, "formats"]);
});
