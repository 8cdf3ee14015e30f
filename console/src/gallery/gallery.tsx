import { Anchor, Box, Card, SimpleGrid, Stack, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, Navigate, useParams } from "react-router";
import type { Draft } from "../../../app/console/workflows/contract.ts";
import type { ProblemError } from "../../../schemas/problem.ts";
import { Loaded } from "../shared/loaded.tsx";
import { Page } from "../shared/page.tsx";
import { Editor } from "../workflows/editor.tsx";
import { draftOfExample, EXAMPLES } from "./examples.ts";

const SHEET = { display: "block", width: "100%", border: "1px solid var(--rule)", borderRadius: 4 };

export const Gallery = (): ReactNode => (
  <SimpleGrid
    component="ul"
    cols={{ base: 1, xs: 2, md: 3, lg: 4 }}
    m={0}
    p={0}
    style={{ listStyle: "none" }}
  >
    {EXAMPLES.map(({ id, title, text, picture }) => (
      <li key={id}>
        <Card component={Link} to={`/examples/${id}`} padding={0} h="100%">
          <Box bg="var(--backdrop)" px="md" pt="md" style={{ aspectRatio: "4 / 3", overflow: "hidden" }}>
            <img src={picture} alt="" style={SHEET} />
          </Box>
          <Stack gap={4} p="sm">
            <Text fw={600} size="sm">
              {title}
            </Text>
            <Text size="xs" c="dimmed">
              {text}
            </Text>
          </Stack>
        </Card>
      </li>
    ))}
  </SimpleGrid>
);

export const GalleryPage = (): ReactNode => (
  <Page
    title="Examples"
    description={
      <>
        Begin from one, and put in your own rows and words. Its people are made up, and are never mailed. Or{" "}
        <Anchor component={Link} to="/workflows/new" underline="always" inherit>
          begin from nothing
        </Anchor>
        .
      </>
    }
  >
    <Gallery />
  </Page>
);

export function ExamplePage(): ReactNode {
  const { id = "" } = useParams();
  const example = EXAMPLES.find((one) => one.id === id);
  const answer = useQuery<Draft, ProblemError>({
    queryKey: ["example", id],
    queryFn: () => draftOfExample(id),
    enabled: !!example,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
  });
  if (!example) return <Navigate to="/examples" replace />;
  if (answer.data) return <Editor key={id} initial={answer.data} />;
  return (
    <Page title={example.title}>
      <Loaded answer={answer}>{() => null}</Loaded>
    </Page>
  );
}
