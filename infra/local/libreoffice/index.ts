import { availableParallelism } from "node:os";
import type { Converter } from "../../../app/core/ports/converter.ts";
import { withLinkStyles } from "../../../engine/formats/docx/link-styles.ts";
import type { OfficeFormat } from "../../../engine/ooxml/format.ts";
import { ASK_ADMIN, type Fault, ProblemError } from "../../../schemas/problem.ts";
import { startBatchWorker } from "./batch-worker.ts";
import { machineFonts } from "./fonts.ts";
import { findInstallation, type Installation, MODULES } from "./installation.ts";
import { workerPool } from "./pool.ts";
import { removeLitter } from "./sandbox.ts";
import { findUnoPython, startUnoWorker } from "./uno-worker.ts";
import type { OfficeFile, Worker } from "./worker.ts";

const MAX_DEFAULT_WORKERS = 4;
const DEFAULT_TIMEOUT_MS = 90_000;

/** Starts nothing until the first PDF is asked for. `timeoutMs` is for one try at one file. */
export function libreOfficeConverter(options: { workers?: number; timeoutMs?: number } = {}): Converter {
  const installation = findInstallation();
  const pool =
    installation &&
    workerPool({
      size: Math.max(1, options.workers ?? Math.min(availableParallelism(), MAX_DEFAULT_WORKERS)),
      timeoutMs: options.timeoutMs ?? DEFAULT_TIMEOUT_MS,
      start: workerStarter(installation),
    });

  const toPdf: Converter["toPdf"] = async (bytes, format, signal, fonts) => {
    const obstacle = installation && missingModule(installation, format);
    if (obstacle || !pool) throw new ProblemError({ place: "", ...(obstacle ?? absence()) });
    const file = { bytes: format === "docx" ? withLinkStyles(bytes) : bytes, format, fonts };
    return { pdf: await pool.convert(file, signal) };
  };
  return {
    ...machineFonts({ isConverting: !!installation }),
    obstacle: async (format) => (installation ? missingModule(installation, format) : absence()),
    toPdf,
    blankToPdf: installation && toPdf,
    warmUp: (fonts) => pool?.warmUp(fonts),
    close: async () => pool?.close(),
  };
}

function workerStarter(installation: Installation): (fonts: OfficeFile["fonts"]) => Promise<Worker> {
  let search: Promise<string | undefined> | undefined;
  let unoHasWorked = false;

  return async (fonts) => {
    if (!search) removeLitter();
    search ??= findUnoPython(installation);
    const python = await search;
    if (python) {
      try {
        const worker = await startUnoWorker(installation.program, python, fonts);
        unoHasWorked = true;
        return worker;
      } catch (error) {
        // A Python may have the module and still not suit this LibreOffice.
        if (unoHasWorked) throw error;
      }
    }
    return startBatchWorker(installation.program, fonts);
  };
}

function absence(): Fault {
  const named = process.env.PAPERLINE_SOFFICE;
  return named
    ? {
        cause: `PAPERLINE_SOFFICE is set to ${named}, which is not a program.`,
        fix: "Set it to the path of LibreOffice's soffice, or unset it.",
        inConsole: {
          ...ASK_ADMIN,
          cause: "PDFs are made by LibreOffice, which is not where Paperline was told to find it.",
        },
      }
    : {
        cause: "PDFs are made by LibreOffice, which was not found.",
        fix: "Install it from https://www.libreoffice.org/download/, or set PAPERLINE_SOFFICE to the path of its soffice.",
        inConsole: {
          fix: "Install it from https://www.libreoffice.org/download/, and start Paperline again.",
        },
      };
}

function missingModule({ missingModules }: Installation, format: OfficeFormat): Fault | undefined {
  const module = MODULES[format];
  if (!missingModules.includes(module)) return undefined;
  return {
    cause: `LibreOffice is installed without ${module}, which makes PDFs from ${format} files.`,
    fix: `Install the package libreoffice-${module.toLowerCase()}.`,
  };
}
