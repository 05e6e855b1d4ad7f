import type { Assumptions } from "../assumed-state.ts";
import { assumedInPosix } from "../posix/state.ts";

export const assumedInFish: Assumptions = (env) => ({
  ...assumedInPosix(env),
  autocd: true,
  drawsGreyText: true,
});
