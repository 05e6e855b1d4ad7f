import type { Assumptions } from "../state.ts";

/** Those that share a name with a well-known program. */
const BUILTINS =
  "alias cal cd clear cp date du echo exec exit find history http join kill ls mkdir mktemp mv open ps rm seq sleep sort source split tee touch uname uniq watch which whoami zip";

export const assumedInNu: Assumptions = () => ({ builtins: BUILTINS.split(" "), drawsGreyText: true });
