import { Timestamp } from "@google-cloud/firestore";
import { expect, test } from "vitest";
import { changeBytes } from "../../../infra/gcp/firestore-size.ts";

test("a document is as large as in Google's example, whether it is written or deleted", () => {
  const task = { type: "Personal", done: false, priority: 1, description: "Learn Cloud Firestore" };
  // As long a name as users/jeff/tasks/my_task_id.
  const id = "x".repeat(21);

  expect([changeBytes("names", id, undefined, task), changeBytes("names", id, task, undefined)]).toEqual([
    147, 147,
  ]);
});

test("a change counts only the index entries that come or go", () => {
  const before = { workflowId: "w", logOrder: "1", terms: ["ada", "bo"], time: Timestamp.fromMillis(5) };
  const bytes = (terms: string[]) =>
    changeBytes("generations", "a", before, { ...before, terms, time: new Date(5) });
  const name = 12 + 2 + 16;
  const document = name + 32 + (11 + 2) + (9 + 2) + (6 + 4 + 3) + (5 + 8);

  expect(bytes(["ada", "bo"])).toBe(document);
  // Two terms in each of two indexes, of which one has the workflow too.
  expect(bytes(["ada", "cy"])).toBe(document + 4 * (name + 32 + 2 + 3) + 2 * 2);
});
