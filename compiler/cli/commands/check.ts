/** `weakform check` */
import { loadForm } from "../load.ts";
import { singleSettings } from "../settings.ts";
import { explainError, print } from "../terminal.ts";

export function check(files: readonly string[], flags: { readonly set?: readonly string[] }): void {
  const settings = singleSettings(flags.set);
  for (const file of files) {
    try {
      loadForm(file, settings);
      print(`${file}: ok`);
    } catch (error) {
      process.exitCode = explainError(error);
    }
  }
}
