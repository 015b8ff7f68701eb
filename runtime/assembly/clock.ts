export type Phase = "mesh" | "setup" | "jacobian" | "residual" | "solve" | "report";

/** Seconds by phase. Time spent in a phase within another counts for the inner one alone. */
export class Clock {
  readonly seconds: Record<Phase, number> = {
    mesh: 0,
    setup: 0,
    jacobian: 0,
    residual: 0,
    solve: 0,
    report: 0,
  };
  private running: Phase | undefined;
  private since = 0;

  time<Result>(phase: Phase, work: () => Result): Result {
    const outer = this.running;
    this.switchTo(phase);
    try {
      return work();
    } finally {
      this.switchTo(outer);
    }
  }

  private switchTo(phase: Phase | undefined): void {
    const now = performance.now();
    if (this.running !== undefined) this.seconds[this.running] += (now - this.since) / 1000;
    this.running = phase;
    this.since = now;
  }
}
