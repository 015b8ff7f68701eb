import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Suites that need more than Node, each with its own script. */
const SUITES = ["petsc", "playground"];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: { "weakform/runtime": fileURLToPath(new URL("runtime/index.ts", import.meta.url)) },
  },
  test: {
    include: [SUITES.includes(mode) ? `test/${mode}/*.check.ts` : "test/**/*.test.ts"],
    testTimeout: 60_000,
    isolate: false,
    globalSetup: ["scripts/grammar.ts"],
  },
}));
