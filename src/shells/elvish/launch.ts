import type { Launcher } from "../launcher.ts";

/** elvish has no login mode. */
export const elvishLauncher: Launcher = {
  scripts: ["load.elv", "hooks.elv"],
  redrawsWholePrompt: true,
  safeOptions: { flags: /^-[il]$/ },
  start: ({ scripts }) => ({ args: ["-rc", `${scripts}/load.elv`], variables: {} }),
};
