import { Button, Modal, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import type { ReactNode } from "react";
import { ForecastView } from "../../shared/forecast.tsx";
import { Loaded } from "../../shared/loaded.tsx";
import { useAnswer } from "../../shared/operations.ts";
import { ClosingForSettings } from "../../shared/problem-button.tsx";
import { useEditing } from "../draft/editing.ts";

function WholeRun(): ReactNode {
  const answer = useAnswer(
    "forecastDraft",
    { draft: useEditing().draft },
    { gcTime: 0, refetchOnWindowFocus: false },
  );
  return (
    <Loaded answer={answer}>
      {(forecast) =>
        forecast ? (
          <ForecastView forecast={forecast} />
        ) : (
          <Text size="sm">It cannot run as it is. Save says why.</Text>
        )
      }
    </Loaded>
  );
}

export function WholeRunButton({ isReady }: { isReady: boolean }): ReactNode {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="subtle" size="xs" w="fit-content" flex="none" disabled={!isReady} onClick={open}>
        What would a run do?
      </Button>
      <Modal opened={isOpen} onClose={close} title="What a run would do" size="lg">
        <ClosingForSettings onClose={close}>{isOpen && <WholeRun />}</ClosingForSettings>
      </Modal>
    </>
  );
}
