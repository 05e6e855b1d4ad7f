import { type Launcher, loginFlag } from "../launcher.ts";

export const nuLauncher: Launcher = {
  scripts: ["load.nu", "hooks.nu", "bridge/share.nu"],
  redrawsWholePrompt: true,
  drawsAtAbsoluteRows: true,
  start: ({ login, scripts }) => ({
    args: [...loginFlag(login), "--execute", `source "${scripts.replace(/["\\]/g, "\\$&")}/load.nu"`],
    variables: {},
  }),
};
