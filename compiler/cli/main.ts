/** The `weakform` command. Commands that need heavy packages are loaded only when called. */
import { Command, CommanderError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { check } from "./commands/check.ts";
import { explain } from "./commands/explain.ts";
import { run } from "./commands/run.ts";
import { collect } from "./settings.ts";
import { EXIT, explainError } from "./terminal.ts";

const SET = "--set <name=value>";

function commands(): Command {
  const program = new Command("weakform")
    .description("Compiles and solves finite element methods written as weak forms.")
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError("Run with --help for the commands and their options.");
  program
    .command("run")
    .description("solve a form, and print its reports")
    .argument("<file>", "a .form file")
    .option(SET, "set a param; a list such as N=8,16,32 sweeps over it", collect)
    .option("--json", "print the results as one JSON object")
    .option("--csv <file>", "also write the history, or the reports, as CSV")
    .addOption(new Option("--latex", "print the results as LaTeX tables").conflicts("json"))
    .option("--report <file>", "also write a page with the mathematics, the fields and the results")
    .option("--out <dir>", "where `save` and `plot` write", "out")
    .option("--threads <n>", "how many threads may work (default: one for each core, up to 8)")
    .addOption(new Option("--backend <name>", "which kernels run").choices(["wasm", "ts"]))
    .addOption(
      new Option("--solver <name>", "who solves the linear systems").choices(["embedded", "petsc"]),
    )
    .option("--petsc-options <options>", 'options for PETSc, such as "-pc_type hypre"')
    .option("--processes <n>", "share the run among MPI processes, with PETSc")
    .action(run);
  program
    .command("check")
    .description("report what is wrong with forms, without solving them")
    .argument("<files...>")
    .option(SET, "set a param", collect)
    .action(check);
  program
    .command("explain")
    .description("show a form's spaces, derived Jacobian, quadrature degrees and operation counts")
    .argument("<file>")
    .option(SET, "set a param", collect)
    .option("--latex", "print the residual and the Jacobian as LaTeX")
    .action(explain);
  program
    .command("build")
    .description("write each form as a typed TypeScript module")
    .argument("<files...>")
    .option("--out <dir>", "where the modules go", "generated")
    .option(SET, "fix a param that decides structure, or change a default", collect)
    .option("--check", "write nothing, and fail if a module is stale")
    .option("--watch", "build again whenever a form, an import or a mesh changes")
    .action(async (files, flags) => (await import("./commands/build.ts")).build(files, flags));
  program
    .command("verify")
    .description("test a form's kernels on random cells, and against your own element routines")
    .argument("<file>")
    .option(SET, "set a param", collect)
    .option("--against <file>", "compare with the element routines of this .ts or .js module")
    .option("--scaffold [file]", "write their typed skeleton (default: NAME.reference.ts)")
    .option("--solve <n>", "which solve statement they are for (default: 1)")
    .option("--tolerance <x>", "the largest relative difference from them (default: 1e-9)")
    .option("--seed <n>", "chooses the random cells and states (default: 1)")
    .option("--json", "print the findings as one JSON object")
    .action(async (file, flags) => (await import("./commands/verify.ts")).verify(file, flags));
  program
    .command("play")
    .description("serve the playground, where forms are edited and run in a browser")
    .argument("[file]", "a form to open in it")
    .option("--port <n>", "the port on 127.0.0.1 (default: 8137, or any that is free)")
    .action(async (file, flags) => (await import("./commands/play.ts")).play(file, flags));
  program
    .command("init")
    .description("write a starter form")
    .argument("[file]", "its name", "poisson.form")
    .action(async (file) => (await import("./commands/init.ts")).init(file));
  return program;
}

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", () => process.exit());

commands()
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof CommanderError)) process.exitCode = explainError(error);
    else process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  });
