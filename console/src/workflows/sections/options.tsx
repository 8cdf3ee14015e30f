import { Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { labelOf } from "../../../../schemas/setting-names.ts";
import { useEditing } from "../draft/editing.ts";
import {
  ChoiceSetting,
  ListSetting,
  NumberSetting,
  type Options,
  optionsOf,
  SuggestedSetting,
} from "../inputs/choices.tsx";
import { ownNamesOf } from "../inputs/field-menu.tsx";
import { More, Pair, Section } from "../inputs/layout.tsx";
import { PairsSetting } from "../inputs/pairs.tsx";
import { TextSetting } from "../inputs/text.tsx";
import { Fonts } from "./fonts.tsx";
import { Lookups } from "./lookups.tsx";
import { Schedule } from "./schedule.tsx";

const TIME_ZONES = Intl.supportedValuesOf("timeZone");
const LOCALES = [
  ...navigator.languages,
  "en-US",
  "en-GB",
  "es-ES",
  "fr-FR",
  "de-DE",
  "it-IT",
  "nl-NL",
  "pt-BR",
];

const MISSING: Options = [
  ["error", "Is a mistake to fix"],
  ["blank", "Is left out"],
  ["keep", "Stays as it is written"],
];
const MAILERS: Options = [
  ["auto", "Gmail, for a form or a sheet"],
  ["gmail", "Always Gmail"],
  ["outbox", "Nothing: only save them"],
];
const CONVERTERS: Options = [
  ["auto", "Whichever is available"],
  ["libreoffice", "LibreOffice"],
  ["drive", "Google Drive"],
];

export function OptionsSection(): ReactNode {
  const { fields, sourceKind, get } = useEditing();
  const isOpenToAll = sourceKind === "form" || get(["source", "runWhen"]) === "empty";
  const columns = fields.filter(({ origin }) => origin === "source").map(({ name }) => name);
  const unlessSheet = (usual: string): string => (sourceKind === "sheet" ? "The sheet's" : usual);
  return (
    <Section title="Settings">
      <TextSetting path={["name"]} />
      <Stack gap={4}>
        <More label={labelOf(["approval"])} at={[]} keys={["approval"]}>
          <TextSetting
            path={["approval", "by"]}
            description="They see the documents first. Nothing is shared or sent until they approve."
            kind="tags"
          />
        </More>
        <More label="Schedule and limits" at={[]} keys={["schedule", "limits"]}>
          <Schedule />
          <Pair>
            <NumberSetting
              path={["limits", "perDay"]}
              placeholder={sourceKind === "form" ? "2000" : "No limit"}
            />
            <NumberSetting path={["limits", "perRespondent"]} placeholder={isOpenToAll ? "50" : "No limit"} />
          </Pair>
          <NumberSetting path={["limits", "recipients"]} placeholder={isOpenToAll ? "5" : "No limit"} />
          <Text size="xs" c="dimmed">
            Whatever is over a limit waits in the log until you release it.
          </Text>
        </More>
        <More label="Dates and numbers" at={[]} keys={["timeZone", "locale", "numberStart"]}>
          <Pair>
            <SuggestedSetting
              path={["timeZone"]}
              placeholder={unlessSheet("the server's")}
              suggestions={TIME_ZONES}
            />
            <SuggestedSetting path={["locale"]} placeholder={unlessSheet("en-US")} suggestions={LOCALES} />
          </Pair>
          <NumberSetting path={["numberStart"]} placeholder="1" />
        </More>
        <More label="Fields that must be filled in" at={[]} keys={["required"]}>
          <ListSetting path={["required"]} placeholder="None" suggestions={columns} />
        </More>
        <More label={labelOf(["mappings"])} at={[]} keys={["mappings", "missing"]}>
          <PairsSetting path={["mappings"]} nameLabel="Tag" addLabel="Match a tag">
            {(path) => <ChoiceSetting path={path} options={optionsOf(ownNamesOf(fields))} />}
          </PairsSetting>
          <ChoiceSetting path={["missing"]} usual="error" options={MISSING} />
        </More>
        <More label={labelOf(["lookups"])} at={[]} keys={["lookups"]}>
          <Lookups />
        </More>
        <More label={labelOf(["computed"])} at={[]} keys={["computed"]}>
          <Text size="sm" c="dimmed">
            {
              "Each becomes a field. For example, {{Quantity | times: Price}} or {{_date | plus_days: 30}}. A value can use those above it."
            }
          </Text>
          <PairsSetting path={["computed"]} nameLabel="Name" addLabel="Add a value" isOrdered>
            {(path) => <TextSetting path={path} kind="tags" keepsEmpty />}
          </PairsSetting>
        </More>
        <More label={labelOf(["fonts"])} at={[]} keys={["fonts"]}>
          <Fonts />
        </More>
        <More label="Advanced" at={[]} keys={["mailer", "converter", "retentionDays"]}>
          <Pair>
            <ChoiceSetting path={["mailer"]} usual="auto" options={MAILERS} />
            <ChoiceSetting path={["converter"]} usual="auto" options={CONVERTERS} />
          </Pair>
          <NumberSetting
            path={["retentionDays"]}
            description="Documents are never removed."
            placeholder="400"
          />
        </More>
      </Stack>
    </Section>
  );
}
