/** Types for `.form` imports. For each form's own names, use `weakform build`. */
declare module "*.form" {
  import type { Kernel, RunOptions, RunResult, System } from "weakform/runtime";

  type Params = Readonly<Record<string, number | string | undefined>>;

  export function run(params?: Params, options?: RunOptions): Promise<RunResult>;
  export function prepare(params?: Params, options?: RunOptions): Promise<System>;
  export const kernels: Readonly<Record<string, Kernel>>;
}
