import type { RouteObject } from "react-router";
import { AccountPage } from "./account-page.tsx";
import { LogPage } from "./log-page.tsx";

export const LOG_ROUTES: RouteObject[] = [
  { path: "log", Component: LogPage },
  { path: "account", Component: AccountPage },
];
