import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

export interface Served {
  readonly address: string;
  stop(): void;
}

/** Starts `weakform play` on a free port. */
export async function servePlayground(...args: readonly string[]): Promise<Served> {
  const server = spawn(process.execPath, ["dist/cli.cjs", "play", "--port", "0", ...args], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  for await (const address of createInterface(server.stdout))
    return { address, stop: () => server.kill() };
  throw new Error("`weakform play` did not start; run `npm run build` first");
}
