import { parse } from "node:path";
import { FILE_FORMATS, needsPdf } from "../../engine/formats/index.ts";
import type { LoadFile } from "../../engine/language/embeds.ts";
import { decodeText } from "../../engine/rows/decode.ts";
import { invalidJson, tryJson } from "../../engine/rows/json-text.ts";
import { fieldsFromData } from "../../engine/values/data.ts";
import { type Problem, ProblemError, placed, within } from "../../schemas/problem.ts";
import { DEFAULT_CULTURE } from "../../schemas/value.ts";
import type { Converter } from "../core/ports/converter.ts";
import type { NativePorts } from "../core/ports/editors.ts";
import { type RenderOptions, readData } from "./data.ts";
import { mirrorNote } from "./engines.ts";
import { fontWarnings, formatObstacle, lettersObstacle } from "./obstacles.ts";
import { openTemplate, type TemplatePorts } from "./open-template.ts";
import { produce } from "./produce.ts";

export interface MergeRequest
  extends Pick<RenderOptions, "missing" | "dropEmptyLines" | "locale" | "timeZone" | "prefilled"> {
  template: string;
  data: string;
  engine?: "auto" | "office" | undefined;
  /** Its extension picks the format. */
  out: string;
}

export interface MergePorts extends TemplatePorts, Pick<NativePorts, "pictureHost"> {
  loadFile: LoadFile;
  converter: Converter;
  warn(warning: Problem): void;
}

/** One document, from a template and a file of data. */
export async function mergeOne(request: MergeRequest, ports: MergePorts): Promise<Uint8Array> {
  const { readFile, converter, warn } = ports;
  const { name, template, google } = await openTemplate(request.template, ports);
  const format = FILE_FORMATS.find((one) => request.out.toLowerCase().endsWith(`.${one}`));
  const refuseOut = (obstacle: Omit<Problem, "place"> | undefined): void => {
    if (obstacle) throw new ProblemError({ place: request.out, ...obstacle });
  };
  if (!format)
    throw new ProblemError({
      place: request.out,
      cause: "Its extension names no format.",
      fix: `End it in .${[...new Set(["pdf", template.format])].join(" or .")}.`,
    });
  if (!needsPdf(format) || !google) refuseOut(await formatObstacle(template, format, converter));
  const data = await readFile(request.data)
    .then(parseData)
    .catch((error) => Promise.reject(placed(request.data, error)));
  const warnOf = (warning: Problem): void => warn(within(name, warning));
  try {
    const reading = request.engine === "office" ? undefined : await google?.read();
    const obstacle = reading && "obstacle" in reading && reading.obstacle;
    if (obstacle) warnOf({ place: "", cause: mirrorNote({ place: "", ...obstacle }), fix: "" });
    const { values, bindOptions } = readData(data, request);
    const options = bindOptions();
    const native = google && reading && !obstacle ? { googleId: google.id, options } : undefined;
    return await produce(
      { format: template.format, content: template.with(request).compiled.bind(options), native },
      values,
      {
        ...ports,
        warn: warnOf,
        isForPdf: needsPdf(format),
        isPdfOnly: needsPdf(format),
        copy: { name: parse(request.out).name },
      },
      async (product) => {
        if (needsPdf(format) && !product.copyId) {
          const obstacle = await lettersObstacle(template, converter);
          if (obstacle) throw new ProblemError({ place: "", ...obstacle });
          for (const warning of await fontWarnings(template, converter)) warnOf({ place: "", ...warning });
        }
        return product.as(format);
      },
    );
  } catch (error) {
    throw placed(name, error);
  }
}

/** Also checks the values, so that a fault in them is laid at this file's door and not the template's. */
async function parseData(bytes: Uint8Array): Promise<unknown> {
  const { text } = await decodeText(bytes, DEFAULT_CULTURE);
  const json = tryJson(text);
  if (!json) throw invalidJson(text, '{ "Name": "Ada" }');
  fieldsFromData(json.data, DEFAULT_CULTURE);
  return json.data;
}
