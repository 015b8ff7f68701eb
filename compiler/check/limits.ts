/** Bounds far above real use, which turn a runaway form into a quick refusal. */
export const LIMITS = {
  /** Expressions evaluated, with `def`s, comprehensions and unrolled loops expanded. */
  evaluations: 2_000_000,
  graphNodes: 1_500_000,
  listLength: 100_000,
  tensorSize: 10_000,
  callDepth: 50,
  importDepth: 50,
  derivativeOrder: 8,
  eigenvalues: 500,
  stepsBack: 10,
  /** The checker stops after this many errors. */
  errors: 50,
} as const;
