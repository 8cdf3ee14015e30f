import type { HttpFunction } from "@google-cloud/functions-framework";
import type { PublicPorts } from "../../../app/api/ports.ts";
import { apiApp } from "../../../app/api/routes.ts";
import { converterAlone } from "../../../app/documents/converters.ts";
import { ASK_ADMIN } from "../../../schemas/problem.ts";
import { fetchFile, fetchOptionsIn } from "../../net/fetch-file.ts";
import { backendAt } from "./backend-client.ts";
import { blobsOf } from "./buckets.ts";
import { gotenbergOf } from "./gotenberg.ts";
import { Instance } from "./instance.ts";
import { webFunction } from "./web.ts";

const NO_GOTENBERG = {
  cause: "This deployment has no Gotenberg.",
  fix: "Turn it on in Terraform.",
  inConsole: ASK_ADMIN,
};

/** It faces the internet, so it signs in as nobody and has no store: templates are frozen copies, and Gotenberg makes the PDFs. */
function portsOf(instance: Instance): PublicPorts {
  const { clock, env } = instance;
  return {
    backend: backendAt(instance.required("PAPERLINE_BACKEND_URL"), env),
    blobs: blobsOf(instance),
    clock,
    converter: converterAlone(gotenbergOf(instance, NO_GOTENBERG)),
    fetchFile: (address, fetching) => fetchFile(address, { ...fetchOptionsIn(env), ...fetching }),
    onFault: (error, requestId) => void instance.logFailure(error, { requestId }),
  };
}

export const pdfApi = (instance = new Instance()): HttpFunction =>
  webFunction(
    instance,
    { code: "INTERNAL_SERVER_ERROR", message: "The service could not start." },
    async () => apiApp(portsOf(instance), { publicRoot: instance.optional("PAPERLINE_API_URL") }),
  );
