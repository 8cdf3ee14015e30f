/** Where the people in the gallery's examples live. Nobody can ever own it (RFC 6761, section 6.4). */
export const SAMPLE_DOMAIN = "sample.invalid";

/** A mail with such a recipient is only ever saved. */
export const hasSampleAddress = (addresses: readonly string[]): boolean =>
  addresses.some((address) => address.toLowerCase().endsWith(`@${SAMPLE_DOMAIN}`));
