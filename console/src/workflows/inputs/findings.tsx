import type { ReactNode } from "react";
import type { Finding } from "../../../../app/console/workflows/contract.ts";
import { consoleWordsOf } from "../../../../schemas/console-words.ts";
import type { Problem } from "../../../../schemas/problem.ts";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { Problems } from "../../shared/problems.tsx";
import { useEditing } from "../draft/editing.ts";
import { isWithin } from "../draft/settings.ts";
import type { Path } from "../draft/yaml.ts";
import { type Anchor, anchorOf } from "./anchors.ts";

export const errorsAmong = (findings: readonly Finding[]): Finding[] =>
  findings.filter(({ severity }) => severity === "error");

export const useFindings = (...paths: Path[]): Finding[] =>
  useEditing().findings.filter((finding) => paths.some((path) => isWithin(finding.path, path)));

function sentence(problem: Problem): string {
  const { cause, fix } = consoleWordsOf(problem);
  return `${cause} ${fix}`;
}

/** What a setting's input needs besides its value. A warning follows the description. */
export function useRemarks(
  path: Path,
  description?: string,
): Anchor & { label: string; error?: string; description?: string } {
  const findings = useFindings(path);
  const warnings = findings.filter(({ severity }) => severity === "warning");
  return {
    ...anchorOf(path),
    label: labelOf(path),
    error: [...new Set(errorsAmong(findings).map(sentence))].join(" ") || undefined,
    description: [description ?? [], warnings.map(sentence)].flat().join(" ") || undefined,
  };
}

interface Props {
  findings: readonly Finding[];
  /** Set if the list stands at their setting. Otherwise each names its own, and leads there. */
  isBeside?: boolean;
}

export const FindingList = ({ findings, isBeside }: Props): ReactNode => (
  <>
    <Problems problems={errorsAmong(findings)} isBeside={isBeside} />
    <Problems
      problems={findings.filter(({ severity }) => severity === "warning")}
      isBeside={isBeside}
      isWarning
    />
  </>
);

/** For settings that have no single input. */
export const FindingsAt = ({ path }: { path: Path }): ReactNode => (
  <FindingList findings={useFindings(path)} isBeside />
);
