import "./body.css";
import { Skeleton } from "@mantine/core";
import { lazy, type ReactNode, Suspense } from "react";
import type { Path } from "../draft/yaml.ts";
import { TextSetting } from "../inputs/text.tsx";

const AsText = ({ path }: { path: Path }): ReactNode => <TextSetting path={path} kind="message" />;

// If it cannot be fetched, the page and its typing must stay.
const BodyEditor = lazy(() =>
  import("./body-editor.tsx").then(
    ({ BodyEditor }) => ({ default: BodyEditor }),
    () => ({ default: AsText }),
  ),
);

/** A mail's body. */
export const BodySetting = ({ path }: { path: Path }): ReactNode => (
  <Suspense fallback={<Skeleton height={204} />}>
    <BodyEditor path={path} />
  </Suspense>
);
