import { RetryableFailure } from "../../../app/core/failures.ts";
import { type ConsoleWords, mistake, type ProblemError } from "../../../schemas/problem.ts";
import { breaker } from "../../breaker.ts";
import { type OfficeFile, type Worker, withDeadline } from "./worker.ts";

/** Bounds what a leak in LibreOffice can cost a long run. */
export const FILES_PER_WORKER = 1000;
const FILES_BEFORE_MORE_WORKERS = 24;
const EXTRA_MS_PER_BATCHED_FILE = 2000;
/** How long a file lets later ones pass, to save a restart with other fonts. */
const PATIENCE_MS = 10_000;

interface Job extends OfficeFile {
  /** The same for the same own fonts. A worker has one workflow's, so that no document gets another's. */
  fontSet: string;
  queuedAt: number;
  /** A worker failed while it had this file. It now goes alone, to a new one. */
  isSuspect: boolean;
  resolve(pdf: Uint8Array): void;
  reject(error: unknown): void;
}

/** A place for one worker. */
interface Seat {
  worker?: Worker | undefined;
  fontSet?: string;
  filesDone: number;
  serving?: Promise<void> | undefined;
}

const unconvertible = (cause: string, inConsole?: ConsoleWords): ProblemError =>
  mistake(
    cause,
    "Check that the template opens in LibreOffice, and save it again in the program that made it.",
    inConsole,
  );

const fontSetOf = (fonts: OfficeFile["fonts"]): string => fonts?.map(({ id }) => id).join() ?? "";

const stopped = (): RetryableFailure => new RetryableFailure("The PDF converter was stopped.");

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Starts workers as files wait for them, and replaces one that dies or hangs. */
export function workerPool(options: {
  size: number;
  timeoutMs: number;
  start(fonts: OfficeFile["fonts"]): Promise<Worker>;
}) {
  const seats: Seat[] = Array.from({ length: options.size }, () => ({ filesDone: 0 }));
  const outages = breaker(Date.now);
  let queue: Job[] = [];
  let closed = false;
  /** How many files have found a worker busy or starting. */
  let waited = 0;

  async function vacate(seat: Seat): Promise<void> {
    const { worker } = seat;
    seat.worker = undefined;
    seat.filesDone = 0;
    await worker?.stop();
  }

  function failQueue(failure: Error): void {
    for (const job of queue.splice(0)) job.reject(failure);
  }

  function takeBatch(worker: Worker): Job[] {
    const fairShare = Math.min(worker.batchSize, Math.ceil(queue.length / seats.length));
    const [first] = queue;
    const fits = (job: Job): boolean =>
      job === first ||
      (job.format === first?.format && job.fontSet === first.fontSet && !job.isSuspect && !first.isSuspect);
    const batch = queue.filter(fits).slice(0, fairShare);
    queue = queue.filter((job) => !batch.includes(job));
    return batch;
  }

  async function convertBatch(seat: Seat, worker: Worker, batch: Job[]): Promise<void> {
    try {
      const timeoutMs = options.timeoutMs + (batch.length - 1) * EXTRA_MS_PER_BATCHED_FILE;
      const pdfs = await withDeadline(timeoutMs, worker.convert(batch));
      seat.filesDone += batch.length;
      outages.succeeded();
      batch.forEach((job, index) => {
        const pdf = pdfs[index];
        if (pdf) job.resolve(pdf);
        else job.reject(unconvertible("LibreOffice cannot read the document, so no PDF was made."));
      });
    } catch (error) {
      for (const job of batch) retryOnce(job, error);
      await vacate(seat);
    }
  }

  function retryOnce(job: Job, error: unknown): void {
    if (closed) job.reject(stopped());
    else if (job.isSuspect)
      job.reject(
        unconvertible(`LibreOffice failed twice on the document (${reasonOf(error)}).`, {
          cause: "LibreOffice failed twice on the document.",
        }),
      );
    else queue.unshift({ ...job, isSuspect: true });
  }

  /** Moves up the first file that needs no other fonts than the seat's worker has. */
  function putFirst({ worker, fontSet }: Seat, first: Job): Job {
    const mayPass = worker && performance.now() - first.queuedAt < PATIENCE_MS;
    const index = mayPass ? queue.findIndex((job) => job.fontSet === fontSet) : 0;
    if (index > 0) queue.unshift(...queue.splice(index, 1));
    return queue[0] as Job;
  }

  async function start(seat: Seat, fonts: OfficeFile["fonts"]): Promise<void> {
    seat.fontSet = fontSetOf(fonts);
    seat.worker = await options.start(fonts);
  }

  /** With `early`, the seat's worker starts before it has a file. */
  async function serve(seat: Seat, early?: OfficeFile["fonts"]): Promise<void> {
    // Lets the files that are asked for together form one batch.
    await undefined;
    try {
      if (early) await start(seat, early);
      while (queue[0]) {
        const { isSuspect, fontSet, fonts } = putFirst(seat, queue[0]);
        if (!seat.worker) await start(seat, fonts);
        else if (seat.fontSet !== fontSet || seat.filesDone >= (isSuspect ? 1 : FILES_PER_WORKER))
          await vacate(seat);
        else await convertBatch(seat, seat.worker, takeBatch(seat.worker));
      }
    } catch (error) {
      // While another seat is at work, it will get to the queue.
      if (!seats.some((other) => other !== seat && other.serving)) {
        const why = {
          cause: `LibreOffice does not start (${reasonOf(error)}).`,
          fix: "",
          inConsole: { cause: "LibreOffice does not start." },
        };
        failQueue(outages.failed(new RetryableFailure(why, { cause: error })));
      }
    }
    seat.serving = undefined;
  }

  return {
    convert: (file: OfficeFile, signal?: AbortSignal): Promise<Uint8Array> =>
      new Promise((resolve, reject) => {
        if (closed) throw stopped();
        outages.check();
        signal?.throwIfAborted();
        signal?.addEventListener("abort", () => {
          queue = queue.filter((job) => job.reject !== reject);
          reject(signal.reason);
        });
        const fontSet = fontSetOf(file.fonts);
        queue.push({ ...file, fontSet, queuedAt: performance.now(), isSuspect: false, resolve, reject });
        const free = seats.filter((seat) => !seat.serving);
        const isWarm = (seat: Seat): boolean => !!seat.worker && seat.fontSet === fontSet;
        const seat = free.find(isWarm) ?? free.find(({ worker }) => !worker) ?? free[0];
        // Compiled layouts need only a few conversions, which take less time than another worker's start.
        const isNeeded = seat?.worker || free.length === seats.length || ++waited > FILES_BEFORE_MORE_WORKERS;
        if (seat && isNeeded) seat.serving = serve(seat);
      }),
    warmUp(fonts: NonNullable<OfficeFile["fonts"]>): void {
      const [seat] = seats;
      if (seat && !closed && !seats.some(({ worker, serving }) => worker || serving))
        seat.serving = serve(seat, fonts);
    },

    /** Fails what is unfinished, and stops the workers. */
    async close() {
      closed = true;
      failQueue(stopped());
      await Promise.all(
        seats.map(async (seat) => {
          await vacate(seat);
          await seat.serving;
          // One that was still starting.
          await vacate(seat);
        }),
      );
    },
  };
}
