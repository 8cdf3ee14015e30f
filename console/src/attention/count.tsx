import { Badge } from "@mantine/core";
import { type ReactNode, useEffect } from "react";
import { useLocation } from "react-router";
import { useAnswer } from "../shared/operations.ts";

/** How much needs this person, for the navigation. */
export function AttentionCount(): ReactNode {
  const { data, refetch } = useAnswer("attentionCount", {}, { refetchInterval: 60_000 });
  const { pathname } = useLocation();
  // Or the count could be a minute behind the page that it leads to.
  useEffect(() => void (pathname === "/attention" && refetch()), [pathname, refetch]);
  if (!data?.count) return null;
  return (
    <Badge color="red" px={7}>
      {data.count}
      {data.hasMore && "+"}
    </Badge>
  );
}
