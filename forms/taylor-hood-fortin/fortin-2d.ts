/** The Fortin operator on the unit square. Params: N, variant, diagonal. */
import { run } from "../../generated/taylor-hood-fortin/operator-2d.ts";
import { main } from "./program/command.ts";

await main(run);
