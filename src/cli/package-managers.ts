// npm, pnpm and Volta set variables for the program that they start. A shell that kept them would misbehave:
// nvm refuses to run beside npm_config_prefix, and Volta stops switching versions.
import { readFileSync } from "node:fs";
import type { Environment } from "../base/paths.ts";
import { decodeEnvironment } from "../proxy/environment-bytes.ts";

/** What `npm start`, `npx` and their like in pnpm and Yarn set for a script. */
const SET_FOR_SCRIPTS =
  /^(?:npm_|pnpm_config_|(?:PNPM_SCRIPT_SRC_DIR|PNPM_PACKAGE_NAME|INIT_CWD|NODE|COLOR)$)/;
const SCRIPT_FOLDER = /\/(?:node_modules\/\.bin|node-gyp-bin)$/;
/** A script is a shell or two below the package manager. */
const MAX_ANCESTORS = 4;

type Variables = Record<string, string | undefined>;

function withoutLeading(list: string | undefined, isAdded: (folder: string) => boolean): string | undefined {
  const folders = list?.split(":") ?? [];
  const first = folders.findIndex((folder) => !isAdded(folder));
  return first < 0 ? undefined : folders.slice(first).join(":");
}

/** The environment that the nearest ancestor to pass was started with. Only Linux tells. */
function ancestorEnvironment(passes: (env: Environment) => boolean): Environment | undefined {
  try {
    for (let pid = process.ppid, step = 0; step < MAX_ANCESTORS; step++) {
      const env = decodeEnvironment(readFileSync(`/proc/${pid}/environ`));
      if (passes(env)) return env;
      pid = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]);
    }
  } catch {
    // No /proc, or another user's process.
  }
  return undefined;
}

/** A package manager runs commands through sh, which drops variables such as exported bash functions. */
function droppedBySh(original: Environment | undefined): Variables {
  return Object.fromEntries(Object.entries(original ?? {}).filter(([name]) => /\W|^\d|^PS1$/.test(name)));
}

function withoutScriptVariables(env: Environment): Environment {
  if (!env.npm_lifecycle_event && !env.npm_command) return env;
  const original = ancestorEnvironment((other) => !other.npm_lifecycle_event && !other.npm_command);
  const clean: Variables = { ...env, ...droppedBySh(original) };
  for (const name of Object.keys(env)) if (SET_FOR_SCRIPTS.test(name)) clean[name] = original?.[name];
  // npm exports its own idea of the editor, which is vi unless one was set.
  if (original || env.EDITOR === "vi") clean.EDITOR = original?.EDITOR;
  clean.PATH = original?.PATH ?? withoutLeading(env.PATH, (folder) => SCRIPT_FOLDER.test(folder));
  return clean;
}

/** pnpm's command is a sh script, which puts folders of the package's own installation first in NODE_PATH. */
function withoutPnpmShim(env: Environment, packageRoot: string): Environment {
  const isAdded = (folder: string): boolean =>
    folder.endsWith("/node_modules") &&
    (folder.includes("/.pnpm/") || folder.startsWith(packageRoot) || packageRoot.startsWith(folder));
  const NODE_PATH = withoutLeading(env.NODE_PATH, isAdded);
  if (NODE_PATH === env.NODE_PATH) return env;
  return { ...droppedBySh(ancestorEnvironment(() => true)), ...env, NODE_PATH };
}

function withoutVolta(env: Environment): Environment {
  if (!env._VOLTA_TOOL_RECURSION) return env;
  return {
    ...env,
    _VOLTA_TOOL_RECURSION: undefined,
    PATH: withoutLeading(env.PATH, (folder) => folder.includes("/tools/image/")),
    NODE_PATH: withoutLeading(env.NODE_PATH, (folder) => folder.endsWith("/tools/shared")),
  };
}

/** The environment as it was before a package manager started the `ghostline` command. */
export function withoutPackageManagers(env: Environment, packageRoot: string): Environment {
  return withoutVolta(withoutScriptVariables(withoutPnpmShim(env, packageRoot)));
}
