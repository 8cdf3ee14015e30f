import { ASK_ADMIN, type ConsoleWords } from "../../../schemas/problem.ts";

/** For a person's own sign-in, which the console can renew. */
export const SIGN_IN: ConsoleWords = { fix: "Sign in with Google under Account.", leadsTo: "account" };

/** For a token, a key or delegation, which are set up outside the console. */
export const NO_ACCESS: ConsoleWords = {
  ...ASK_ADMIN,
  place: "",
  cause: "Paperline cannot sign in to Google as it is set up.",
};
