import { testValues } from "./support.ts";

testValues("starters", "forms", true);
