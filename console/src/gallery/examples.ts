import type { Draft } from "../../../app/console/workflows/contract.ts";
import { call } from "../shared/operations.ts";
import { withValue } from "../workflows/draft/yaml.ts";
import certificate from "./pictures/certificate.webp";
import eventTicket from "./pictures/event-ticket.webp";
import handover from "./pictures/handover.webp";
import invoice from "./pictures/invoice.webp";
import monthlyInvoices from "./pictures/monthly-invoices.webp";
import offerLetter from "./pictures/offer-letter.webp";
import parkingPermit from "./pictures/parking-permit.webp";
import quote from "./pictures/quote.webp";

/** Each `id` is a folder in examples/. */
export const EXAMPLES = [
  {
    id: "event-ticket",
    title: "Event tickets",
    text: "A ticket with a QR code for each registration, and a receipt for those who paid.",
    picture: eventTicket,
  },
  {
    id: "invoice",
    title: "Invoices",
    text: "A numbered invoice for each order, with its lines and totals, mailed to the client.",
    picture: invoice,
  },
  {
    id: "certificate",
    title: "Certificates",
    text: "One for everybody who passed, filed by course, and all in one file to print.",
    picture: certificate,
  },
  {
    id: "offer-letter",
    title: "Offer letters",
    text: "A letter for each candidate, which goes out once their manager has approved it.",
    picture: offerLetter,
  },
  {
    id: "monthly-invoices",
    title: "Monthly invoices",
    text: "One invoice for each client and month, added up from a list of orders.",
    picture: monthlyInvoices,
  },
  {
    id: "quote",
    title: "Quotes",
    text: "A quote from an Excel template, whose own formulas work out the prices.",
    picture: quote,
  },
  {
    id: "parking-permit",
    title: "Parking permits",
    text: "Somebody else's PDF form, filled in for each member of staff.",
    picture: parkingPermit,
  },
  {
    id: "handover",
    title: "Membership letters",
    text: "A welcome letter with a membership number, mailed to each new member.",
    picture: handover,
  },
];

/** A workflow that is not saved yet, whose files are the person's own uploads. */
export async function draftOfExample(id: string): Promise<Draft> {
  const { text = "", files = [] } = (await import("paperline:examples")).default[id] ?? {};
  return {
    text: withValue(text, ["timeZone"], Intl.DateTimeFormat().resolvedOptions().timeZone),
    files: await Promise.all(
      files.map(async (file) => ({
        path: file.name,
        ref: (await call("uploadFile", { purpose: "attachment", file })).ref,
      })),
    ),
  };
}
