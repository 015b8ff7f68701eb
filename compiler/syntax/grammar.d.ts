/** The module that scripts/grammar.ts compiles from grammar.ne. */
import type { CompiledRules } from "nearley";

declare const grammar: Pick<CompiledRules, "ParserRules" | "ParserStart">;
export default grammar;
