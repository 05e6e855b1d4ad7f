import type { Assumptions } from "../assumed-state.ts";
import { assumedInPosix } from "../posix/state.ts";

export const assumedInZsh: Assumptions = (env) => ({
  ...assumedInPosix(env),
  completionPath: env.FPATH?.split(":") ?? [],
});
