// What a shell is taken to know when there is no live one to ask, as in `ghostline complete`.

import { assumedInElvish } from "./elvish/state.ts";
import { assumedInFish } from "./fish/state.ts";
import type { ShellName } from "./name.ts";
import { assumedInNu } from "./nu/state.ts";
import { assumedInPosix } from "./posix/state.ts";
import type { Assumptions, ShellState } from "./state.ts";
import { assumedInZsh } from "./zsh/state.ts";

const ASSUMPTIONS: Record<ShellName, Assumptions> = {
  zsh: assumedInZsh,
  bash: assumedInPosix,
  fish: assumedInFish,
  nu: assumedInNu,
  elvish: assumedInElvish,
};

export function assumedState(
  shell: ShellName,
  executable: string,
  cwd: string,
  env: ShellState["env"],
): ShellState {
  const nothing = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
  return { shell, executable, cwd, env, ...nothing, ...ASSUMPTIONS[shell](env) };
}
