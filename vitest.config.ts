import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** `npm run test:slow`: what needs a browser, an emulator or many conversions, and what tries thousands of cases. */
const SLOW = [
  "test/{cloud,simulation,terraform}/**/*.test.ts",
  "test/**/{browser,cloud,samples,model,programs,crashes,kill,fuzz,firestore-store,firestore-failures}.test.ts",
  "test/{contributing,examples,monthly-invoices,package}.test.ts",
  "test/app/{approval,google,stacks,messages,passwords}.test.ts",
  "test/app/{accounts/plans,deployment/following,deployment/flood}.test.ts",
  "test/{console/autocrat,console/shell,releases/newer}.test.ts",
  "test/app/{second-run/forecast,sources/sheet/backlog,sources/sheet/faults}.test.ts",
  "test/app/proof/fit.test.ts",
  "test/cli/commands.test.ts",
  "test/engine/formats/docx/{contents,indexes}.test.ts",
  "test/engine/layout/*.test.ts",
  "test/infra/local/libreoffice/index.test.ts",
];

const LONGEST = /deployment\.test|browser\.test|parity\.test|samples\.test|crashes\.test|test\/simulation/;

/** Vitest goes by a file's size, which would leave the longest to run alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification): number => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).sort((one, other) => isLong(other) - isLong(one));
  }
}

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
    setupFiles: ["test/support/setup.ts"],
    // Many tests wait on LibreOffice, an emulator or a server, so a core can serve more than one.
    maxWorkers: availableParallelism() + 1,
    // Loading and warming up the code for each file would take as long as most files' tests.
    isolate: false,
    restoreMocks: true,
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 240_000,
    env: {
      // Google's clients otherwise probe a metadata server, even when pointed at an emulator.
      METADATA_SERVER_DETECTION: "none",
      GOOGLE_CLOUD_PROJECT: "demo-paperline",
      GCLOUD_PROJECT: "demo-paperline",
      CLOUDSDK_CORE_CHECK_GCE_METADATA: "false",
      CLOUDSDK_CORE_DISABLE_USAGE_REPORTING: "true",
      CLOUDSDK_COMPONENT_MANAGER_DISABLE_UPDATE_CHECK: "true",
      CHECKPOINT_DISABLE: "1",
      NO_UPDATE_NOTIFIER: "1",
    },
  },
});
