/** The Fortin operator on the unit cube. Params: N, variant, diagonal. */
import { run } from "../../generated/taylor-hood-fortin/operator-3d.ts";
import { main } from "./program/command.ts";

await main(run);
