import { type Launcher, loginFlag } from "../launcher.ts";

export const fishLauncher: Launcher = {
  scripts: ["hooks.fish"],
  redrawsWholePrompt: true,
  safeOptions: {
    flags: /^(?:-[ilP]+|--(?:interactive|login|private|init-command=.*|features[= ][\w,-]+))$/s,
    withCode: /^(?:-C|--init-command)$/,
  },
  start({ login, scripts }) {
    // The quotes inside the word keep `pkill -f node` from finding the shell by a path through node_modules.
    const hooks = `${scripts}/hooks.fish`.replace(/['\\]/g, "\\$&").replaceAll("node", "n''ode");
    return { args: [...loginFlag(login), "--init-command", `source '${hooks}'`], variables: {} };
  },
};
