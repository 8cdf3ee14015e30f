import type { Converter } from "../../../app/core/ports/converter.ts";
import { type Fault, fixAt, ProblemError } from "../../../schemas/problem.ts";
import { lazily } from "../../lazily.ts";
import { OPEN_FONTS } from "../../open-fonts.ts";
import type { Instance } from "./instance.ts";

const NO_GOTENBERG: Fault = {
  cause: "This deployment has no LibreOffice.",
  fix: "Use converter: drive or auto, or turn Gotenberg on in Terraform.",
  inConsole: fixAt("converter", (label) => `Choose Google Drive under ${label}.`),
};

/** Only export, the console and the API may call Gotenberg. The other functions ask only whether there is one. */
export function gotenbergOf(instance: Instance, absence = NO_GOTENBERG): Converter {
  const url = instance.optional("PAPERLINE_GOTENBERG_URL");
  const real = lazily(async () => {
    if (!url) throw new ProblemError({ place: "", ...absence });
    const { gotenbergConverter } = await import("../../net/gotenberg.ts");
    const { identityTokens } = await import("../../gcp/identity-token.ts");
    // Cloud Run has no other scheme, and a token must not travel in the clear.
    return gotenbergConverter({
      url,
      ...(url.startsWith("https:") && { idToken: identityTokens(url, instance.env) }),
    });
  });
  const toPdf: Converter["toPdf"] = async (...file) => (await real()).toPdf(...file);
  return {
    toPdf,
    blankToPdf: toPdf,
    obstacle: async () => (url ? undefined : absence),
    missingFonts: async () => [],
    fonts: OPEN_FONTS,
    close: async () => {},
  };
}
