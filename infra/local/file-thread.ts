import { dirname } from "node:path";
import { setImmediate } from "node:timers";
import { Worker } from "node:worker_threads";
import { tempFileIn, type WriteOptions } from "./write-whole.ts";

/** A run with fewer files is over before a thread has started. */
const FILES_BEFORE_START = 50;
/** Files go to the thread together, but without waiting for many more. */
const BATCH = 16;
/** Copying a larger one for the thread takes as long as writing it. */
const MAX_BYTES = 1_000_000;

interface NewFile {
  temp: string;
  target: string;
  bytes: Uint8Array;
  mode: number | undefined;
}

/** Creates files on a second core. It is only a quick way: the caller writes whatever it has not created. */
export class FileThread {
  #worker: Worker | undefined;
  #isReady = false;
  #asked = 0;
  #batch: NewFile[] = [];
  /** One for each file that is under way, in order. Each takes an error's code, or "". */
  readonly #listeners: ((code: string) => void)[] = [];

  /** For one folder's files. Like `writeWhole`, but false if the name is taken, or for any other reason. */
  creator({ tempFolder, mode }: WriteOptions): (target: string, bytes: Uint8Array) => Promise<boolean> {
    let isAble = true;
    return async (target, bytes) => {
      if (++this.#asked === FILES_BEFORE_START) this.#start();
      if (!this.#isReady || !isAble || bytes.length > MAX_BYTES) return false;
      const code = await this.#create({
        temp: tempFileIn(tempFolder ?? dirname(target)),
        target,
        bytes,
        mode,
      });
      // As on a disk without links, or another than that of `tempFolder`.
      if (!["", "EEXIST", "ENOENT"].includes(code)) isAble = false;
      return code === "";
    };
  }

  #create(file: NewFile): Promise<string> {
    if (this.#batch.push(file) === 1) setImmediate(() => this.#send());
    if (this.#batch.length === BATCH) this.#send();
    if (this.#listeners.length === 0) this.#worker?.ref();
    return new Promise((resolve) => this.#listeners.push(resolve));
  }

  #send(): void {
    if (this.#batch.length === 0) return;
    // A buffer that is handed over is copied once, and any other part of a message three times.
    const all = Buffer.allocUnsafeSlow(this.#batch.reduce((sum, { bytes }) => sum + bytes.length, 0));
    let end = 0;
    const files = this.#batch.splice(0).map((file) => {
      all.set(file.bytes, end);
      end += file.bytes.length;
      return { ...file, bytes: all.subarray(end - file.bytes.length, end) };
    });
    this.#worker?.postMessage(files, [all.buffer]);
  }

  #start(): void {
    const worker = new Worker(new URL("./file-worker.cjs", import.meta.url), { execArgv: [] });
    this.#worker = worker;
    worker.on("message", (codes: string[]) => {
      this.#isReady = true;
      for (const code of codes) this.#listeners.shift()?.(code);
      if (this.#listeners.length === 0) worker.unref();
    });
    worker.on("error", () => {});
    worker.on("exit", () => {
      this.#isReady = false;
      for (const listener of this.#listeners.splice(0)) listener("unknown");
    });
    worker.unref();
  }
}
