/** Stands for the person until Paperline learns their address. */
export const UNNAMED_OWNER = "owner@localhost";

/** For a page: an address, or words about one. Only the one person at this machine can be the unnamed owner. */
export const inPerson = (text: string): string => text.replaceAll(UNNAMED_OWNER, "you");

/** The same, for an address that stands alone or begins a line. */
export const personOf = (address: string): string => (address === UNNAMED_OWNER ? "You" : address);
