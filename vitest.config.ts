import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: { "weakform/runtime": fileURLToPath(new URL("runtime/index.ts", import.meta.url)) },
  },
  test: {
    include: [mode === "petsc" ? "test/petsc/*.check.ts" : "test/**/*.test.ts"],
    testTimeout: 60_000,
    isolate: false,
    globalSetup: ["scripts/grammar.ts"],
  },
}));
