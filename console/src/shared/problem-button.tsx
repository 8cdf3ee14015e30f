import { Button } from "@mantine/core";
import { IconArrowRight } from "@tabler/icons-react";
import { createContext, type ReactNode, use } from "react";
import { Link } from "react-router";
import type { Problem } from "../../../schemas/problem.ts";
import { labelOf, pathOf } from "../../../schemas/setting-names.ts";
import type { SettingPath } from "../../../schemas/settings.ts";

/** Shows a setting's input. Only the editor provides it: from elsewhere, a link opens the editor first. */
export const ShowSetting = createContext<((path: SettingPath) => void) | undefined>(undefined);

/** For a dialog, which has to be out of the way before a setting behind it is shown. */
export function ClosingForSettings({
  onClose,
  children,
}: {
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  const show = use(ShowSetting);
  function leaveFor(path: SettingPath): void {
    onClose();
    show?.(path);
  }
  return <ShowSetting value={show && leaveFor}>{children}</ShowSetting>;
}

/** The state of such a link. */
export interface SettingState {
  setting?: SettingPath;
}

const LOOK = {
  variant: "default",
  size: "compact-xs",
  maw: "100%",
  rightSection: <IconArrowRight size={14} />,
};

interface Props {
  problem: Problem;
  workflowId?: string | undefined;
}

/** Leads to where a problem is mended, if the console has such a place. */
export function ProblemButton({ problem, workflowId }: Props): ReactNode {
  const show = use(ShowSetting);
  const { leadsTo } = problem.inConsole ?? {};
  if (leadsTo === "account")
    return (
      <Button {...LOOK} component={Link} to="/account">
        Go to Account
      </Button>
    );
  const setting = leadsTo ? pathOf(leadsTo, problem.setting) : problem.setting;
  const label = labelOf(setting ?? []);
  if (!setting || !label) return null;
  const text = `Go to “${label}”`;
  if (show)
    return (
      <Button {...LOOK} onClick={() => show(setting)}>
        {text}
      </Button>
    );
  return (
    workflowId && (
      <Button
        {...LOOK}
        component={Link}
        to={`/workflows/${workflowId}`}
        state={{ setting } satisfies SettingState}
      >
        {text}
      </Button>
    )
  );
}
