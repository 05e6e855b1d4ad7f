import { type Launcher, loginFlag } from "../launcher.ts";

const EXECUTE = /^(?:-e|--execute)$/;

/** `--execute` runs after config.nu, which may replace any hooks that were set before it. nushell takes only one. */
function addHooks(args: string[], scripts: string): string[] {
  // The escape keeps `pkill -f node` from finding the shell by a path through node_modules.
  const load = `source "${scripts.replace(/["\\]/g, "\\$&").replaceAll("node", "\\u{6e}ode")}/load.nu"`;
  const code = args.findIndex((argument) => EXECUTE.test(argument)) + 1;
  return code > 0 ? args.with(code, `${args[code]}\n${load}`) : [...args, "--execute", load];
}

export const nuLauncher: Launcher = {
  scripts: ["load.nu", "hooks.nu", "bridge/share.nu"],
  redrawsWholePrompt: true,
  drawsAtAbsoluteRows: true,
  // Ghostty loads its integration through --execute.
  safeOptions: { flags: /^(?:-[il]+|--login|--interactive)$/, withCode: EXECUTE },
  addHooks,
  start: ({ login, scripts }) => ({ args: addHooks(loginFlag(login), scripts), variables: {} }),
};
