/** `weakform build` */
import { existsSync, readFileSync, statSync, unwatchFile, watchFile } from "node:fs";
import { basename } from "node:path";
import { host } from "#host";
import { InputError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import type { Files, Settings } from "../../check/index.ts";
import { emitModule, SIGNATURE } from "../../emit/module/index.ts";
import { hostFiles, recordingFiles } from "../../files.ts";
import { loadForm } from "../load.ts";
import { singleSettings } from "../settings.ts";
import { EXIT, explainError, print, printError } from "../terminal.ts";

export interface BuildFlags {
  readonly set?: readonly string[];
  readonly out: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

interface Target {
  readonly form: string;
  readonly module: string;
}

/** Polling follows a file that an editor replaces, and one that does not exist yet. */
const POLL_MS = 200;

function targetsOf(forms: readonly string[], out: string): Target[] {
  const targets = new Map<string, Target>();
  for (const form of new Set(forms.map((path) => joinPath(path)))) {
    const module = joinPath(out, `${basename(form).replace(/\.(form|py|ufl)$/, "")}.ts`);
    // Many file systems do not tell upper case from lower.
    const other = targets.get(module.toLowerCase());
    if (other !== undefined) {
      throw new InputError(
        `${other.form} and ${form} would both become ${module}; build them into two folders`,
      );
    }
    targets.set(module.toLowerCase(), { form, module });
  }
  return [...targets.values()];
}

/** With the line ends that we write, which a checkout may have changed. */
function presentText(path: string): string | undefined {
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

/** The text of every module that is not up to date, or nothing if any form has a fault. */
function staleModules(
  targets: readonly Target[],
  flags: BuildFlags,
  settings: Settings,
  files: Files,
): Map<Target, string> | undefined {
  const stale = new Map<Target, string>();
  let failed = false;
  for (const target of targets) {
    try {
      const text = emitModule(loadForm(target.form, settings, files), flags.out);
      const present = presentText(target.module);
      if (present && !present.startsWith(SIGNATURE)) {
        throw new InputError(
          `${target.module} was not written by weakform; move it, or choose another --out`,
        );
      }
      if (present !== text) stale.set(target, text);
    } catch (error) {
      process.exitCode = explainError(error);
      failed = true;
    }
  }
  return failed ? undefined : stale;
}

function buildOnce(
  targets: readonly Target[],
  flags: BuildFlags,
  settings: Settings,
  files: Files,
): void {
  const stale = staleModules(targets, flags, settings, files);
  if (stale === undefined) return;
  for (const target of targets) {
    const text = stale.get(target);
    if (text === undefined) {
      print(`${target.module} is up to date`);
    } else if (flags.check) {
      const state = existsSync(target.module) ? "stale" : "missing";
      printError(`${target.module} is ${state}; build ${target.form} again without --check`);
      process.exitCode = EXIT.failure;
    } else {
      host.writeFile(target.module, text);
      print(`wrote ${target.module}`);
    }
  }
}

/** Builds the target again whenever a file that it read, or failed to read, changes. */
function watch(target: Target, flags: BuildFlags, settings: Settings): void {
  const watched = new Set<string>();
  function rebuild(): void {
    const read = new Set<string>();
    const files = recordingFiles((path) => {
      if (!watched.has(path)) watchFile(path, { interval: POLL_MS }, rebuild);
      watched.add(path);
      read.add(path);
    });
    try {
      buildOnce([target], flags, settings, files);
    } catch (error) {
      explainError(error);
    }
    for (const path of watched) {
      if (!read.has(path) && watched.delete(path)) unwatchFile(path, rebuild);
    }
  }
  rebuild();
}

export function build(forms: readonly string[], flags: BuildFlags): void {
  if (flags.check && flags.watch) throw new InputError("give --check or --watch, but not both");
  const settings = singleSettings(flags.set);
  const targets = targetsOf(forms, flags.out);
  if (flags.watch) {
    for (const target of targets) watch(target, flags, settings);
    printError("watching for changes; Ctrl+C stops");
  } else {
    buildOnce(targets, flags, settings, hostFiles());
  }
}
