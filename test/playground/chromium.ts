/** Drives the playground in the machine's own Chromium, for its test and its screenshot. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** Without these, Chromium calls home at every start. */
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (executablePath === undefined)
    throw new Error("Chromium is not on the PATH; install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: OFFLINE });
}

/** Waits until the playground has no run in hand, and gives what its status line then says. */
export async function finished(page: Page): Promise<string> {
  const status = page.locator('#status[data-state]:not([data-state="busy"])');
  return (await status.textContent({ timeout: 120_000 })) ?? "";
}
