import { Button } from "@mantine/core";
import { IconMapQuestion } from "@tabler/icons-react";
import { createBrowserRouter, Link, Navigate } from "react-router";
import { ExamplePage, GalleryPage } from "../gallery/gallery.tsx";
import { KeysPage } from "../library/keys-page.tsx";
import { TemplatePage } from "../library/template-page.tsx";
import { TemplatesPage } from "../library/templates-page.tsx";
import { LOG_ROUTES } from "../log/routes.tsx";
import { Empty } from "../shared/empty.tsx";
import { Page } from "../shared/page.tsx";
import { Problems } from "../shared/problems.tsx";
import { WorkflowList } from "../workflows/list.tsx";
import { NewWorkflow, OpenFromGoogle, SavedWorkflow } from "../workflows/pages.tsx";
import { Frame } from "./frame.tsx";

const notFound = (
  <Page title="Page not found">
    <Empty
      icon={IconMapQuestion}
      title="There is nothing at this address"
      action={
        <Button component={Link} to="/workflows">
          Go to your workflows
        </Button>
      }
    />
  </Page>
);

const broken = (
  <Page title="Something went wrong">
    <Problems problems={[{ place: "", cause: "This page could not be shown.", fix: "Reload it." }]} />
  </Page>
);

const pages = [
  { index: true, element: <Navigate to="/workflows" replace /> },
  { path: "workflows", Component: WorkflowList },
  { path: "workflows/new", Component: NewWorkflow },
  { path: "workflows/:id", Component: SavedWorkflow },
  { path: "examples", Component: GalleryPage },
  { path: "examples/:id", Component: ExamplePage },
  { path: "open", Component: OpenFromGoogle },
  ...LOG_ROUTES,
  { path: "templates", Component: TemplatesPage },
  { path: "templates/:id", Component: TemplatePage },
  { path: "keys", Component: KeysPage },
  { path: "*", element: notFound },
];

export const router = createBrowserRouter([
  { Component: Frame, children: [{ errorElement: broken, children: pages }] },
]);
