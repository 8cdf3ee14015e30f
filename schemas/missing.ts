/** What may become of a tag that matches no field. */
export const MISSING_POLICIES = ["error", "blank", "keep"] as const;
export type MissingPolicy = (typeof MISSING_POLICIES)[number];
