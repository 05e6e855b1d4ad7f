import { assumedInPosix } from "../posix/state.ts";
import type { Assumptions } from "../state.ts";

export const assumedInFish: Assumptions = (env) => ({
  ...assumedInPosix(env),
  autocd: true,
  drawsGreyText: true,
});
