import type { Assumptions } from "../state.ts";

/** Those that every descendant of sh has. */
const BUILTINS =
  "alias bg builtin cd command echo eval exec exit export fg history jobs printf pwd read set source test type wait";

export const assumedInPosix: Assumptions = () => ({ builtins: BUILTINS.split(" ") });
