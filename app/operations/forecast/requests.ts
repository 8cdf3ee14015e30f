import { listNames } from "../../../engine/language/names.ts";

type Asking = { approval?: { approver: string; recipients: readonly string[] } | undefined };

const listed = (addresses: readonly string[]): string => listNames([...new Set(addresses)], (one) => one);

/** Who is asked for approval, and who gets the documents after that. */
export function describeRequests(changes: readonly Asking[]): string | undefined {
  const requests = changes.flatMap(({ approval }) => approval ?? []);
  if (requests.length === 0) return undefined;
  const asked =
    requests.length === 1
      ? "1 request for approval is"
      : `${requests.length.toLocaleString("en-US")} requests for approval are`;
  const approvers = listed(requests.map(({ approver }) => approver));
  const later = listed(requests.flatMap(({ recipients }) => recipients));
  return `${asked} emailed, with the drafts, to ${approvers}. Once approved, the documents ${later ? `go to ${later}` : "are filed, and go to nobody"}.`;
}
