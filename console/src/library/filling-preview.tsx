import { Box, Group, Loader, Stack, Text } from "@mantine/core";
import { type ReactNode, useEffect, useState } from "react";
import { type Problem, ProblemError } from "../../../schemas/problem.ts";
import { call } from "../shared/operations.ts";
import { PdfPages } from "../shared/pdf-pages.tsx";
import { Problems } from "../shared/problems.tsx";
import { hasTyping, lacking } from "./answers.ts";
import { type Filling, inputOf } from "./filling.ts";
import type { TemplateDetail } from "./library.ts";
import { Thumbnail } from "./thumbnail.tsx";

/** Each preview may take a conversion. */
const TYPING_PAUSE_MS = 600;

interface Shown {
  pdf?: File | undefined;
  problems?: readonly Problem[];
  isBusy?: boolean;
}

/** The document as it would be now, or the template until there is one. */
export function FillingPreview({
  template,
  filling,
}: {
  template: TemplateDetail;
  filling: Filling;
}): ReactNode {
  const { answers, locale, prefilled, setRefusal } = filling;
  const [{ pdf, problems, isBusy }, setShown] = useState<Shown>({});
  useEffect(() => {
    if (!hasTyping(answers)) return setShown({});
    setShown((last) => ({ ...last, isBusy: true }));
    const stop = new AbortController();
    const timer = setTimeout(async () => {
      const result = await inputOf(template, { answers, locale, prefilled })
        .then((input) => call("previewFilling", input, stop.signal))
        .catch((error) => (error instanceof ProblemError ? error : Promise.reject(error)));
      if (stop.signal.aborted) return;
      // An input that has not been reached yet is not marked for being blank.
      const isTyped = ({ fields }: Problem): boolean => !!fields?.some((name) => answers.has(name));
      setRefusal(result instanceof File ? undefined : { problems: result.problems.filter(isTyped), answers });
      setShown((last) =>
        result instanceof File ? { pdf: result } : { pdf: last.pdf, problems: result.problems },
      );
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [template, answers, locale, prefilled, setRefusal]);

  const missing = lacking(template.fields, answers);
  const wanted = `Still needed: ${new Intl.ListFormat("en").format(missing)}.`;
  return (
    <Stack component="section" aria-label="Preview" gap="xs">
      <Group justify="space-between" wrap="nowrap" gap="xs">
        <Text size="sm" c="dimmed" role="status" style={{ overflowWrap: "anywhere" }}>
          {missing.length > 0 && hasTyping(answers)
            ? wanted
            : pdf
              ? "A preview. Nothing is made or counted yet."
              : "A preview appears here as you type."}
        </Text>
        {isBusy && <Loader size="xs" aria-hidden />}
      </Group>
      {missing.length === 0 && <Problems problems={problems} isWarning />}
      <Box opacity={pdf && problems ? 0.5 : 1}>
        {pdf ? (
          <PdfPages file={pdf} label="Preview" maxPages={3} width={900} />
        ) : (
          <Thumbnail template={template} width={900} />
        )}
      </Box>
    </Stack>
  );
}
