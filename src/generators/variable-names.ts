// The shell's variables as rows show them.

import { isSecretName } from "../history/secrets.ts";
import type { ShellState } from "../shells/state.ts";

const PUBLIC_NAME =
  /^(USER|LOGNAME|EDITOR|VISUAL|PAGER|LANG|LC_\w+|TERM|TERM_PROGRAM|COLORTERM|SHLVL|TZ|DISPLAY)$/;
const PATH_NAME = /(PATH|HOME|DIRS?|ROOT|PREFIX|FILE|CONFIG|ENV|SHELL|^(OLD)?PWD)$/;

/** No list can name every secret, so only values known to be harmless are shown. */
export function publicValue(name: string, value: string | undefined): string | undefined {
  if (value === undefined || isSecretName(name)) return undefined;
  return PUBLIC_NAME.test(name) || (PATH_NAME.test(name) && /^[/~][^@=?]*$/.test(value)) ? value : undefined;
}

export const variableNames = ({ env, variables }: ShellState): string[] =>
  [...new Set([...Object.keys(env), ...variables])]
    .filter((name) => /^(?!_?GHOSTLINE)([A-Z]|[A-Z_]\w+)$/i.test(name))
    .sort();
