import { notifications } from "@mantine/notifications";
import {
  QueryClient,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import type { z } from "zod";
import type { Operations } from "../../../app/console/operations.ts";
import type { Download } from "../../../app/console/session/operation.ts";
import { ACTIONS, CONSOLE_HEADER, type Refusal } from "../../../schemas/console.ts";
import { mistake, ProblemError } from "../../../schemas/problem.ts";
import { type ActionKey, keyOf } from "./action-keys.ts";
import { noteAction } from "./presses.ts";

export type Name = keyof Operations;
export type Input<N extends Name> = z.input<Operations[N]["input"]>;
type Received<T> = T extends Download ? File : T;
export type Output<N extends Name> = Received<Awaited<ReturnType<Operations[N]["run"]>>>;

const unreachable = (): ProblemError =>
  mistake(
    "Paperline cannot be reached.",
    "Check your connection. If you have been signed out, sign in again in another tab.",
  );

const REPEATED = { id: "repeated", message: "That had gone through already, so it was not done again." };

async function answerIn(response: Response): Promise<unknown> {
  if (!response.ok) return new ProblemError(((await response.json()) as Refusal).problems);
  const fileName = response.headers.get("Content-Disposition")?.split("''")[1];
  if (fileName === undefined) return response.json();
  const blob = await response.blob();
  return new File([blob], decodeURIComponent(fileName), { type: blob.type });
}

/** Whatever goes wrong, it throws a `ProblemError`. */
export async function call<N extends Name>(
  name: N,
  input: Input<N>,
  signal?: AbortSignal,
  action?: ActionKey,
): Promise<Output<N>> {
  try {
    const response = await fetch(`/console/${name}`, {
      method: "POST",
      headers: {
        "Content-Type": "application/json",
        [CONSOLE_HEADER]: "1",
        ...(action && { [ACTIONS.keyHeader]: action.key }),
      },
      body: JSON.stringify(input),
      signal,
    });
    const answer = await answerIn(response);
    // Being signed out, or a server's fault, says nothing of an earlier attempt.
    if (response.ok || response.status === 422) action?.settle();
    if (answer instanceof ProblemError) throw answer;
    if (response.headers.has(ACTIONS.repeatHeader)) notifications.show(REPEATED);
    return answer as Output<N>;
  } catch (error) {
    throw error instanceof ProblemError ? error : unreachable();
  }
}

// On one machine the console works without a network.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, networkMode: "always" },
    mutations: { networkMode: "always" },
  },
});

/** For an operation that only reads. */
export const useAnswer = <N extends Name>(
  name: N,
  input: Input<N>,
  options: Omit<UseQueryOptions<Output<N>, ProblemError>, "queryKey" | "queryFn"> = {},
): UseQueryResult<Output<N>, ProblemError> =>
  useQuery({ queryKey: [name, input], queryFn: ({ signal }) => call(name, input, signal), ...options });

/**
 * For one that changes something. It happens once, however it is repeated before its answer has come, and once for a
 * double click. Afterwards, the answers of the operations in `outdates` are fetched again.
 */
export const useAction = <N extends Name>(
  name: N,
  outdates: readonly Name[] = [],
): UseMutationResult<Output<N>, ProblemError, Input<N>> =>
  useMutation({
    onMutate: noteAction,
    mutationFn: async (input) => call(name, input, undefined, await keyOf(name, input)),
    onSettled: () =>
      void queryClient.invalidateQueries({
        predicate: ({ queryKey }) => outdates.includes(queryKey[0] as Name),
      }),
  });
