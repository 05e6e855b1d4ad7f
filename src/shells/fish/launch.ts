import { type Launcher, loginFlag } from "../launcher.ts";

export const fishLauncher: Launcher = {
  scripts: ["hooks.fish"],
  redrawsWholePrompt: true,
  start({ login, scripts }) {
    const hooks = `${scripts}/hooks.fish`.replace(/['\\]/g, "\\$&");
    return { args: [...loginFlag(login), "--init-command", `source '${hooks}'`], variables: {} };
  },
};
