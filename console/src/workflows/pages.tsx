import { type ReactNode, useMemo } from "react";
import { Navigate, useLocation, useParams, useSearchParams } from "react-router";
import { Loaded } from "../shared/loaded.tsx";
import { useAnswer } from "../shared/operations.ts";
import { Page } from "../shared/page.tsx";
import { addressOf, BLANK, withSource } from "./draft/new-workflow.ts";
import { Editor } from "./editor.tsx";
import { NewButton, Rows } from "./list.tsx";
import { draftOf } from "./use-saving.ts";

/** The form or sheet that `?form=ID` or `?sheet=ID` names. */
function useAskedSource(): { kind: "form" | "sheet"; id: string } | undefined {
  const [query] = useSearchParams();
  const kind = query.get("form") ? "form" : "sheet";
  const id = query.get(kind);
  return id ? { kind, id } : undefined;
}

export function NewWorkflow(): ReactNode {
  const { kind, id } = useAskedSource() ?? {};
  const text = useMemo(() => (kind && id ? withSource(BLANK, kind, addressOf(kind, id)) : BLANK), [kind, id]);
  return <Editor key={text} initial={{ text, files: [] }} />;
}

export function SavedWorkflow(): ReactNode {
  const { id = "" } = useParams();
  // An editor must never start from a copy that is out of date.
  const answer = useAnswer("getWorkflow", { id }, { gcTime: 0 });
  if (answer.data) return <Editor key={id} initial={draftOf(answer.data)} workflow={answer.data} />;
  return (
    <Page title="Workflow">
      <Loaded answer={answer}>{() => null}</Loaded>
    </Page>
  );
}

/** Where the add-on's menu leads. */
export function OpenFromGoogle(): ReactNode {
  const asked = useAskedSource();
  const { search } = useLocation();
  const answer = useAnswer("listWorkflows", { source: asked?.id }, { enabled: !!asked, gcTime: 0 });
  if (!asked) return <Navigate to="/workflows" replace />;
  const [first, second] = answer.data ?? [];
  if (answer.data && !second)
    return <Navigate to={first ? `/workflows/${first.id}` : `/workflows/new${search}`} replace />;
  return (
    <Page
      title={`Workflows of this ${asked.kind}`}
      actions={<NewButton search={search}>New workflow</NewButton>}
    >
      <Loaded answer={answer}>{(workflows) => <Rows workflows={workflows} />}</Loaded>
    </Page>
  );
}
