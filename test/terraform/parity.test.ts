import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { CAPACITY } from "../../app/api/capacity.ts";
import { DOWNLOAD_MS, DOWNLOADS } from "../../app/api/downloads.ts";
import { HIGHEST_LIMITS } from "../../app/api/keys.ts";
import { SCOPES } from "../../app/core/scopes.ts";
import { firestoreIndexes } from "../../infra/gcp/firestore-indexes.ts";
import { queriedValues } from "../../infra/store/documents.ts";
import { ACTIONS, UPLOADS } from "../../schemas/console.ts";
import {
  ADMIN_VARIABLES,
  FUNCTIONS,
  LOG_EVENTS,
  OPTIONAL_VARIABLES,
  REQUEST_SECONDS,
  resourceName,
  TOPICS,
} from "../../schemas/deployment.ts";
import { DEPLOYMENT_SCHEMAS } from "../../schemas/stored-deployment.ts";
import { TERRAFORM_NEEDS, wantsTerraform } from "../../scripts/setup/terraform.mjs";
import { needs } from "../support/needs.ts";
import { applyDeployments } from "./applied.ts";

const PROJECT = "demo-paperline";
const PUBSUB_AGENT = "serviceAccount:service-123456789012@gcp-sa-pubsub.iam.gserviceaccount.com";
const IAP_AGENT = "serviceAccount:service-123456789012@gcp-sa-iap.iam.gserviceaccount.com";
const CONSOLE = resourceName("console");
const DEAD_LETTERS = resourceName("dead-letters");
const BUCKETS = {
  PAPERLINE_BUCKET: `${PROJECT}-paperline-work`,
  PAPERLINE_DOCUMENTS_BUCKET: `${PROJECT}-paperline-documents`,
};
const SECRETS = {
  PAPERLINE_HOOK_SECRET: "paperline-hook-secret",
  PAPERLINE_SMTP_URL: "paperline-smtp",
  PAPERLINE_STRIPE_SECRET: "paperline-stripe",
};
const QUOTA_SHARES = {
  export: 0.67,
  share: 0.34,
  "sheets-intake": 0.5,
  report: 0.5,
  merge: 0.1,
  console: 0.5,
};
const PUBLIC = ["api", "sheet-hook"];
const ONLY_READ_DOCUMENTS = ["route", "forms-intake", "sheets-intake", "console"];

// The variables of each run in terraform/tests/deployments.tftest.hcl.
const DEFAULTS = {
  admins: [],
  scale: 1,
  gotenberg: false,
  smtp: false,
  hosts: false,
  open: true,
  workflows: [],
};
const RUNS = [
  { ...DEFAULTS, run: "defaults" },
  { ...DEFAULTS, run: "restricted", open: false },
  {
    run: "everything",
    admins: ["user:ada@example.org", "group:it@example.org"],
    scale: 3,
    gotenberg: true,
    smtp: true,
    hosts: true,
    open: true,
    workflows: ["2027-invoices", "tickets"],
  },
];

const email = (name) => `${resourceName(name)}@${PROJECT}.iam.gserviceaccount.com`;
const member = (name) => `serviceAccount:${email(name)}`;
const grant = (who, role, on) => `${who} has roles/${role} on ${on}`;
const sorted = (items) => [...items].sort();
const present = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value));

describe.skipIf(!needs(TERRAFORM_NEEDS, wantsTerraform))("what Terraform applies", () => {
  let states;
  beforeAll(async () => {
    states = await applyDeployments();
  });

  describe.each(RUNS)("with $run", ({ run, admins, scale, gotenberg, smtp, hosts, open, workflows }) => {
    const services = Object.entries(FUNCTIONS)
      .map(([name, declared]) => ({ name, ...declared }))
      .filter(({ name, topic }) => topic || (name === "sheet-hook" ? open : hosts));
    const functions = services.filter(({ name }) => name !== "console");
    const pushed = functions.filter(({ topic }) => topic);
    const all = (type) => states[run].all(`google_${type}`);
    const named = (type, name) => states[run].named(`google_${type}`, name);
    const deployed = (name) => named("cloudfunctions2_function", resourceName(name));
    const isSecret = (variable) =>
      ({ PAPERLINE_HOOK_SECRET: true, PAPERLINE_SMTP_URL: smtp, PAPERLINE_STRIPE_SECRET: hosts })[variable];

    function plainValues(variables, share = 1, converter = "gotenberg") {
      const values = {
        ...BUCKETS,
        TZ: "UTC",
        PAPERLINE_RECIPIENT_DOMAINS: hosts ? "example.org,example.com" : "",
        PAPERLINE_PROJECT: PROJECT,
        PAPERLINE_GOOGLE_SIGNER: email("signer"),
        PAPERLINE_GOOGLE_QUOTA_SCALE: String(Number((share * scale).toFixed(6))),
        PAPERLINE_GOTENBERG_URL: gotenberg
          ? `https://paperline-${converter}-123456789012.europe-west1.run.app`
          : "",
        PAPERLINE_API_URL: "https://paperline-api-123456789012.europe-west1.run.app",
        PAPERLINE_BACKEND_URL: "https://paperline-api-backend-123456789012.europe-west1.run.app",
        PAPERLINE_CONSOLE_URL: hosts ? `https://${CONSOLE}-123456789012.europe-west1.run.app` : "",
        PAPERLINE_IAP_AUDIENCE: `/projects/123456789012/locations/europe-west1/services/${CONSOLE}`,
        PAPERLINE_ADMINS: "ada@example.org",
        PAPERLINE_UPGRADE_URL: "https://example.org/upgrade",
        PAPERLINE_ALLOW_PRIVATE_URLS: hosts ? "1" : "",
        PAPERLINE_PLANS: hosts ? "Europe/Madrid" : "",
        PAPERLINE_FORMS_WATCH: open ? "on" : "off",
        PAPERLINE_MAILER: smtp ? "smtp" : "gmail",
        PAPERLINE_HOOK_URL: open
          ? `https://europe-west1-${PROJECT}.cloudfunctions.net/paperline-sheet-hook`
          : "",
      };
      return Object.fromEntries(variables.map((variable) => [variable, values[variable]]));
    }

    test("the functions are the code's, each with its entry point, account and limits", () => {
      expect(sorted(all("cloudfunctions2_function").map(({ name }) => name))).toEqual(
        sorted(functions.map(({ name }) => resourceName(name))),
      );
      for (const { name, topic } of functions) {
        expect(deployed(name), name).toMatchObject({
          build_config: [
            {
              runtime: "nodejs24",
              entry_point: name,
              service_account: `projects/${PROJECT}/serviceAccounts/${email("build")}`,
            },
          ],
          service_config: [
            {
              service_account_email: email(name),
              timeout_seconds: REQUEST_SECONDS,
              ingress_settings: topic ? "ALLOW_INTERNAL_ONLY" : "ALLOW_ALL",
              max_instance_count: { api: 4, "api-backend": 2, merge: 2, "sheet-hook": 2 }[name] ?? 1,
              max_instance_request_concurrency: name === "api" ? CAPACITY.requests / 2 : 250,
              available_cpu: "1",
            },
          ],
          event_trigger: [],
        });
      }
    });

    test("each function has exactly its variables", () => {
      for (const { name, variables } of functions) {
        const [{ environment_variables, secret_environment_variables }] = deployed(name).service_config;
        const plain = ["PAPERLINE_PROJECT", ...variables].filter((variable) => !(variable in SECRETS));
        const given = [...Object.keys(environment_variables), ...variables.filter(isSecret)];

        expect(environment_variables, name).toStrictEqual(
          plainValues([...plain, "TZ"], QUOTA_SHARES[name], name === "api" ? "api-gotenberg" : undefined),
        );
        expect(
          sorted(secret_environment_variables.map(({ key, secret }) => `${key} ${secret}`)),
          name,
        ).toEqual(sorted(variables.filter(isSecret).map((variable) => `${variable} ${SECRETS[variable]}`)));
        expect([...given, ...OPTIONAL_VARIABLES], name).toEqual(expect.arrayContaining([...variables]));
      }
    });

    test.runIf(hosts)("the console runs the functions' image behind IAP, with exactly its variables", () => {
      const { variables } = FUNCTIONS.console;
      const service = named("cloud_run_v2_service", CONSOLE);
      const [{ env, image }] = service.template[0].containers;
      const given = env.map(({ name, value, value_source }) => [
        name,
        value_source[0]?.secret_key_ref[0].secret ?? value,
      ]);

      expect(service).toMatchObject({
        iap_enabled: true,
        template: [{ service_account: email("console"), timeout: `${REQUEST_SECONDS}s` }],
      });
      expect(service.invoker_iam_disabled).toBeFalsy();
      expect(image).toBe("the-built-image");
      expect(Object.fromEntries(given)).toStrictEqual({
        ...plainValues(["PAPERLINE_PROJECT", "TZ", ...variables], QUOTA_SHARES.console),
        ...Object.fromEntries(variables.filter(isSecret).map((variable) => [variable, SECRETS[variable]])),
        FUNCTION_TARGET: "console",
      });
    });

    test("each topic is pushed to its function, and has a way out for dead letters", () => {
      const names = sorted([...TOPICS.map(resourceName), DEAD_LETTERS]);
      expect(sorted(all("pubsub_topic").map(({ name }) => name))).toEqual(names);
      expect(sorted(all("pubsub_subscription").map(({ name }) => name))).toEqual(names);
      for (const { name, topic, expiration_policy } of all("pubsub_subscription")) {
        expect(topic, name).toBe(named("pubsub_topic", name).id);
        expect(expiration_policy, name).toEqual([{ ttl: "" }]);
      }
      for (const { name, topic } of pushed) {
        const subscription = named("pubsub_subscription", resourceName(topic));
        const [{ uri }] = deployed(name).service_config;
        expect(uri).toBeTruthy();
        expect(subscription.ack_deadline_seconds).toBeGreaterThanOrEqual(REQUEST_SECONDS);
        expect(subscription, name).toMatchObject({
          push_config: [
            { push_endpoint: uri, oidc_token: [{ service_account_email: email("push"), audience: uri }] },
          ],
          retry_policy: [{ minimum_backoff: "10s" }],
          dead_letter_policy: [{ dead_letter_topic: named("pubsub_topic", DEAD_LETTERS).id }],
        });
      }
    });

    // `terraform validate` takes any word for a role, so each is spelt here a second time.
    test("everyone has the roles that the code needs, and no other", () => {
      const rightsOf = (who, { name, publishes, variables }) => [
        ...(PUBLIC.includes(name) ? [] : [grant(who, "datastore.user", "the project")]),
        ...publishes.map((topic) => grant(who, "pubsub.publisher", resourceName(topic))),
        ...variables.flatMap((variable) => {
          if (isSecret(variable)) return grant(who, "secretmanager.secretAccessor", SECRETS[variable]);
          if (variable === "PAPERLINE_GOOGLE_SIGNER") {
            return grant(who, "iam.serviceAccountTokenCreator", email("signer"));
          }
          if (!(variable in BUCKETS)) return [];
          if (name === "api")
            return ["objectViewer", "objectCreator"].map((role) =>
              grant(who, `storage.${role}`, BUCKETS[variable]),
            );
          const onlyReads = variable === "PAPERLINE_DOCUMENTS_BUCKET" && ONLY_READ_DOCUMENTS.includes(name);
          return grant(who, onlyReads ? "storage.objectViewer" : "storage.objectUser", BUCKETS[variable]);
        }),
      ];
      const forms = "serviceAccount:forms-notifications@system.gserviceaccount.com";
      const expected = [
        ...services.flatMap((one) => rightsOf(member(one.name), one)),
        ...admins.flatMap((admin) => [
          ...rightsOf(admin, { name: admin, publishes: TOPICS, variables: ADMIN_VARIABLES }),
          grant(admin, "serviceusage.serviceUsageConsumer", "the project"),
        ]),
        ...functions.map(({ name, topic }) =>
          grant(
            PUBLIC.includes(name) ? "allUsers" : member(topic ? "push" : "api"),
            "run.invoker",
            resourceName(name),
          ),
        ),
        ...pushed.map(({ topic }) => grant(PUBSUB_AGENT, "pubsub.subscriber", resourceName(topic))),
        grant(PUBSUB_AGENT, "pubsub.publisher", DEAD_LETTERS),
        grant(PUBSUB_AGENT, "iam.serviceAccountTokenCreator", email("push")),
        grant(member("export"), "iam.serviceAccountTokenCreator", email("export")),
        grant(member("build"), "artifactregistry.writer", "paperline"),
        grant(member("build"), "logging.logWriter", "the project"),
        grant(member("build"), "storage.objectViewer", "the project"),
        ...(open ? [grant(forms, "pubsub.publisher", resourceName("forms"))] : []),
        ...(gotenberg ? [grant(member("export"), "run.invoker", resourceName("gotenberg"))] : []),
        ...(hosts
          ? [
              grant(member("api"), "run.invoker", resourceName("api-gotenberg")),
              grant(member("console"), "run.invoker", resourceName("gotenberg")),
              grant(member("console"), "iam.serviceAccountTokenCreator", email("console")),
              grant(IAP_AGENT, "run.invoker", CONSOLE),
              grant("domain:example.org", "iap.httpsResourceAccessor", CONSOLE),
              grant("user:ada@example.org", "iap.httpsResourceAccessor", CONSOLE),
            ]
          : []),
      ];

      const granted = states[run].grants.map((one) => `${one.member} has ${one.role} on ${one.on}`);
      expect(sorted(granted)).toEqual(sorted(expected));
    });

    test("what faces the internet can reach only this", () => {
      const { grants } = states[run];
      const exposed = grants
        .filter((one) => one.member === "allUsers")
        .map(({ on }) => deployed(on.replace("paperline-", "")));
      const accounts = exposed.map((one) => `serviceAccount:${one.service_config[0].service_account_email}`);
      const rights = grants
        .filter((one) => accounts.includes(one.member))
        .map(({ role, on, condition }) =>
          [role, on, ...(condition[0]?.expression.match(/(?<=objects\/)\w+/g) ?? [])].join(" "),
        );

      const ofHook = [
        "roles/pubsub.publisher paperline-sheets",
        "roles/secretmanager.secretAccessor paperline-hook-secret",
      ];
      const ofApi = [
        "roles/run.invoker paperline-api-backend",
        "roles/run.invoker paperline-api-gotenberg",
        `roles/storage.objectCreator ${BUCKETS.PAPERLINE_BUCKET} downloads`,
        `roles/storage.objectViewer ${BUCKETS.PAPERLINE_BUCKET} downloads files`,
      ];
      expect(sorted(rights)).toEqual(sorted([...(open ? ofHook : []), ...(hosts ? ofApi : [])]));
    });

    test("nothing that faces the internet can sign, and no account has a key", () => {
      const signers = states[run].grants.filter(({ on }) => on === email("signer")).map((one) => one.member);
      expect(signers).toContain(member("email"));
      for (const { service_config } of all("cloudfunctions2_function")) {
        const [{ ingress_settings, service_account_email }] = service_config;
        if (ingress_settings === "ALLOW_INTERNAL_ONLY") continue;
        expect(signers).not.toContain(`serviceAccount:${service_account_email}`);
      }
      expect(states[run].types).not.toContain("google_service_account_key");
    });

    test("the documents that it stores are as the store would write them", () => {
      const documents = all("firestore_document");
      expect(sorted(documents.map(({ collection, document_id }) => `${collection}/${document_id}`))).toEqual([
        ...workflows.map((id) => `definitions/${id}`),
        "deployments/settings",
      ]);
      for (const { collection, document_id, fields } of documents) {
        const { json, format, ...queried } = JSON.parse(fields);
        const document = DEPLOYMENT_SCHEMAS[collection].parse(JSON.parse(json.stringValue));
        const values = Object.entries(queried).map(([field, value]) => [field, value.stringValue]);

        expect(document.id).toBe(document_id);
        expect(format).toEqual({ integerValue: String(document.format) });
        expect(Object.fromEntries(values)).toEqual(queriedValues(collection, document));
        if (collection === "deployments")
          expect(document.variables).toStrictEqual(plainValues(ADMIN_VARIABLES));
      }
    });
  });

  const all = (type) => states.everything.all(`google_${type}`);

  test("a workflow's text is stored as it was given", () => {
    const { fields } = all("firestore_document").find(({ document_id }) => document_id === "tickets");
    expect(JSON.parse(JSON.parse(fields).json.stringValue)).toMatchObject({
      owner: "office@example.org",
      text: 'name: Entrées "<2027>"\ndocuments:\n  - template: TEMPLATE_ID\n    fileName: "{{Full Name}}"\n',
      files: [],
      managedBy: "terraform",
    });
  });

  test("the indexes, exemptions and TTL policies are the code's", () => {
    const { indexes, fieldOverrides } = firestoreIndexes();
    const applied = {
      indexes: all("firestore_index").map(({ collection, query_scope, fields }) => ({
        collectionGroup: collection,
        queryScope: query_scope,
        fields: fields.map((one) =>
          present({ fieldPath: one.field_path, order: one.order, arrayConfig: one.array_config }),
        ),
      })),
      fieldOverrides: all("firestore_field").map(({ collection, field, index_config, ttl_config }) =>
        present({
          collectionGroup: collection,
          fieldPath: field,
          ttl: ttl_config.length > 0,
          indexes: index_config[0]?.indexes,
        }),
      ),
    };

    const keys = [
      "collectionGroup",
      "queryScope",
      "fields",
      "fieldPath",
      "order",
      "arrayConfig",
      "ttl",
      "indexes",
    ];
    const lines = (items) => sorted(items.map((item) => JSON.stringify(item, keys)));

    expect(lines(applied.indexes)).toEqual(lines(indexes));
    expect(lines(applied.fieldOverrides)).toEqual(lines(fieldOverrides.map(present)));
  });

  test("an upload is kept for as long as on one machine", () => {
    const { lifecycle_rule } = states.everything.named("google_storage_bucket", BUCKETS.PAPERLINE_BUCKET);
    expect(lifecycle_rule).toContainEqual({
      action: [expect.objectContaining({ type: "Delete" })],
      condition: [
        expect.objectContaining({
          matches_prefix: expect.arrayContaining([`${UPLOADS.folder}/`]),
          age: UPLOADS.days,
        }),
      ],
    });
  });

  test("downloads and kept replies are deleted once expired, and a key's longest request fits into the function's", () => {
    const { lifecycle_rule } = states.everything.named("google_storage_bucket", BUCKETS.PAPERLINE_BUCKET);
    for (const [folder, age] of [
      [DOWNLOADS, DOWNLOAD_MS / 86_400_000],
      [ACTIONS.folder, ACTIONS.days],
    ])
      expect(lifecycle_rule).toContainEqual({
        action: [expect.objectContaining({ type: "Delete" })],
        condition: [expect.objectContaining({ matches_prefix: expect.arrayContaining([`${folder}/`]), age })],
      });
    expect(HIGHEST_LIMITS.seconds).toBeLessThan(REQUEST_SECONDS);
  });

  test("only the functions that fetch pictures reach the intranet", () => {
    const connected = all("cloudfunctions2_function").filter((one) => one.service_config[0].vpc_connector);
    expect(sorted(connected.map(({ name }) => name))).toEqual(
      ["api", "email", "export", "merge"].map(resourceName),
    );
  });

  test("the released rules are those of firestore.rules", () => {
    const [ruleset] = states.restricted.all("google_firebaserules_ruleset");
    expect(ruleset.source[0].files.map(({ content }) => content)).toEqual([
      readFileSync(new URL("../../firestore.rules", import.meta.url), "utf8"),
    ]);
    expect(states.restricted.all("google_firebaserules_release")).toMatchObject([
      { name: "cloud.firestore", ruleset_name: `projects/${PROJECT}/rulesets/${ruleset.name}` },
    ]);
  });

  test("the outputs give the signer's client id, and every scope", () => {
    const signer = all("service_account").find(({ account_id }) => account_id === resourceName("signer"));
    expect(states.everything.output("delegation_client_id")).toBe(signer.unique_id);
    expect(sorted(states.everything.output("delegation_scopes").split(","))).toEqual(
      sorted(Object.values(SCOPES)),
    );
  });

  test("alerts watch every error that the code logs, dead watches and the sweep", () => {
    const eventsOf = (filter) =>
      [...filter.matchAll(/jsonPayload\.event="(\w+)"/g)].map(([, event]) => event);
    const conditions = all("monitoring_alert_policy").flatMap((policy) => policy.conditions);
    const matched = conditions
      .flatMap((one) => one.condition_matched_log)
      .flatMap(({ filter }) => eventsOf(filter));
    const errors = Object.keys(LOG_EVENTS).filter((event) => LOG_EVENTS[event] === "ERROR");
    const [metric] = all("logging_metric");

    expect(sorted(matched)).toEqual(sorted([...errors, "watch_dead"]));
    expect(eventsOf(metric.filter)).toEqual(["sweep_done"]);
    expect(Object.keys(LOG_EVENTS)).toEqual(expect.arrayContaining([...matched, "sweep_done"]));
    expect(conditions.flatMap((one) => one.condition_prometheus_query_language)).toMatchObject([
      { query: expect.stringContaining(`:user_${metric.name}{`), disable_metric_validation: true },
    ]);
  });

  test("the sweep is woken every minute", () => {
    expect(all("cloud_scheduler_job")).toMatchObject([
      {
        schedule: "* * * * *",
        pubsub_target: [
          {
            topic_name: `projects/${PROJECT}/topics/${resourceName(FUNCTIONS.sweep.topic)}`,
            data: btoa('{"topic":"sweep"}'),
          },
        ],
      },
    ]);
  });

  test("the build reads the source, and no bucket of data", () => {
    const { condition } = states.everything.grants.find(
      (one) => one.member === member("build") && one.role === "roles/storage.objectViewer",
    );
    const prefixes = condition[0].expression
      .split(" || ")
      .map((term) => /^resource\.name\.startsWith\("projects\/_\/buckets\/(.+)"\)$/.exec(term)[1]);
    const readable = all("storage_bucket").filter(({ name }) => prefixes.some((one) => name.startsWith(one)));

    expect(prefixes).toContain("gcf-v2-sources-");
    expect(readable.map(({ name }) => name)).toEqual([all("storage_bucket_object")[0].bucket]);
  });

  test("the hook's secret is not in the state", () => {
    expect(all("secret_manager_secret_version")).toMatchObject([{ secret_data: null, secret_data_wo: null }]);
    expect(states.everything.types).not.toContain("random_password");
  });

  test("the Workspace APIs are on", () => {
    const apis = ["forms", "sheets", "drive", "gmail", "docs", "slides", "iamcredentials"];
    expect(all("project_service").map(({ service }) => service)).toEqual(
      expect.arrayContaining(apis.map((api) => `${api}.googleapis.com`)),
    );
  });
});
