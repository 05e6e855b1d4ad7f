// npm, pnpm and Volta set variables for the `ghostline` command that they start. A shell that kept them would
// misbehave: nvm refuses to run beside npm_config_prefix, and Volta stops switching versions.
import type { Environment } from "../../base/paths.ts";

/** What `npm start`, `npx` and their like in pnpm and Yarn set for a script. npm's idea of the editor is vi. */
const SET_FOR_SCRIPTS =
  /^(?:npm_|pnpm_config_|PNPM_(?:SCRIPT_SRC_DIR|PACKAGE_NAME)=|(?:INIT_CWD|NODE|COLOR)=|EDITOR=vi$)/;
const ADDED_FOR_SCRIPTS = /^(?:[^:]*\/(?:node_modules\/\.bin|node-gyp-bin):)+/;
const ADDED_BY_VOLTA = /^(?:[^:]*\/tools\/image\/[^:]*:)+/;
/** pnpm's command and Volta's put folders of their own first in NODE_PATH. */
const ADDED_MODULES = /^(?:[^:]*(?:\/\.?pnpm\/[^:]*node_modules|\/tools\/shared)(?::|$))+/;

export function withoutPackageManagers({ _VOLTA_TOOL_RECURSION, ...inherited }: Environment): Environment {
  const isScript = inherited.npm_lifecycle_event || inherited.npm_command;
  const kept = Object.entries(inherited).filter(
    (pair) => !(isScript && SET_FOR_SCRIPTS.test(pair.join("="))),
  );
  const env = Object.fromEntries(kept);
  if (isScript) env.PATH &&= env.PATH.replace(ADDED_FOR_SCRIPTS, "");
  if (_VOLTA_TOOL_RECURSION) env.PATH &&= env.PATH.replace(ADDED_BY_VOLTA, "");
  env.NODE_PATH &&= env.NODE_PATH.replace(ADDED_MODULES, "") || undefined;
  return env;
}
