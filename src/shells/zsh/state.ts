import { assumedInPosix } from "../posix/state.ts";
import type { Assumptions } from "../state.ts";

export const assumedInZsh: Assumptions = (env) => ({
  ...assumedInPosix(env),
  completionPath: env.FPATH?.split(":") ?? [],
});
