import { type ReactNode, useEffect, useState } from "react";
import { useParams } from "react-router";
import { CausePage } from "./cause-page.tsx";
import { type Outcome, OutcomeBar, ShowOutcome } from "./outcome.tsx";
import { Overview } from "./overview.tsx";

/** All causes, or the records of one. An undo is still offered after going back to all. */
export function AttentionPage(): ReactNode {
  const { cause } = useParams();
  const [outcome, setOutcome] = useState<Outcome>();
  // It would seem to be about the cause that is opened.
  useEffect(() => void (cause && setOutcome(undefined)), [cause]);
  const bar = outcome && <OutcomeBar outcome={outcome} onChange={setOutcome} />;
  return (
    <ShowOutcome value={setOutcome}>
      {cause ? <CausePage key={cause} id={cause} outcome={bar} /> : <Overview outcome={bar} />}
    </ShowOutcome>
  );
}
