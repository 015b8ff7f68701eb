import type { Job, Outcome, Reply } from "../protocol.ts";

type Notice = Exclude<Reply, Outcome>;

/** A worker, with at most one job in hand. */
export class Service {
  private readonly onNotice: (notice: Notice) => void;
  private worker: Worker | undefined;
  private settle: ((outcome: Outcome | undefined) => void) | undefined;

  constructor(onNotice: (notice: Notice) => void) {
    this.onNotice = onNotice;
  }

  /** Replaces any job in hand. A job that is stopped or replaced gives nothing. */
  do(job: Job): Promise<Outcome | undefined> {
    this.stop();
    this.worker ??= this.start();
    this.worker.postMessage(job);
    return new Promise((settle) => {
      this.settle = settle;
    });
  }

  /** Ending the worker stops even a factorisation, which would never look at a flag. */
  stop(): void {
    if (this.settle !== undefined) this.discard(undefined);
  }

  private discard(outcome: Outcome | undefined): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(outcome);
  }

  private finish(outcome: Outcome | undefined): void {
    this.settle?.(outcome);
    this.settle = undefined;
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data: reply }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if (reply.kind === "progress" || reply.kind === "ready") this.onNotice(reply);
      else this.finish(reply);
    });
    worker.addEventListener("error", ({ message = "it could not be loaded" }) => {
      if (worker !== this.worker) return;
      this.discard({
        kind: "failed",
        message: `error: the solver stopped: ${message}`,
        diagnostics: [],
      });
    });
    return worker;
  }
}
