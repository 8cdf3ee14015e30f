import { approvalRecipients, listApprovals, myDecisions } from "./approvals.ts";
import { attention, attentionCount } from "./overview.ts";
import { causeRecords } from "./records.ts";
import { decideHeld, putAside, retryEntries, sendSavedEntries, undoRejection } from "./resolving.ts";

export const ATTENTION_OPERATIONS = {
  ...{ attention, attentionCount, causeRecords },
  ...{ retryEntries, sendSavedEntries, decideHeld, undoRejection, putAside },
  ...{ listApprovals, approvalRecipients, myDecisions },
};
