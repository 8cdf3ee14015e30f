/** What becomes of a PDF form's fields that hold an answer in the template, and that nothing fills. */
export const PREFILLED_POLICIES = ["keep", "empty"] as const;
