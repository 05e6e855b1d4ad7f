import type { Assumptions } from "../state.ts";

/** Those that share a name with a well-known program. */
const BUILTINS = "cd compare echo eval exec exit printf set sleep time";

export const assumedInElvish: Assumptions = () => ({ builtins: BUILTINS.split(" ") });
