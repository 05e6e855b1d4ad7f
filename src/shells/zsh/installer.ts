import { isAbsolute, join } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { readConfigFile } from "../../config/file.ts";
import type { Installer, Surroundings } from "../installer.ts";
import { hexEscaped, posixAssignment, quotePosixPath } from "../posix/installer.ts";

/**
 * zsh reads one `.zshenv`, from wherever ZDOTDIR points at that moment. Where `~/.zshenv` itself moves ZDOTDIR,
 * a new tab reads that file while a nested shell or a tmux pane reads the other, so both count.
 */
function folders({ env, ask }: Surroundings): string[] {
  const home = homeDirectory(env);
  const folderAfter = (flags: string): string => {
    const answer = ask([flags, 'print -rN -- "" "${ZDOTDIR-}"']).split("\0").at(-2);
    return [answer, env.ZDOTDIR].find((folder) => folder && isAbsolute(folder)) ?? home;
  };
  const inHome = readConfigFile(join(home, ".zshenv"));
  const moves =
    inHome.kind === "text" &&
    /^[^#\n]*(ZDOTDIR|source |\. )/m.test(inHome.text.replace(/^.*ghostline.*$/gm, ""));
  return moves ? [...new Set([home, folderAfter("-fc"), folderAfter("-c")])] : [folderAfter("-fc")];
}

export const zshInstaller: Installer = {
  rcFiles: (surroundings) => folders(surroundings).map((folder) => join(folder, ".zshenv")),
  otherRcFiles: (surroundings) =>
    [homeDirectory(surroundings.env), ...folders(surroundings)].flatMap((folder) =>
      [".zshenv", ".zprofile", ".zshrc"].map((name) => join(folder, name)),
    ),
  rcFilesHelp: ".zshenv, in ZDOTDIR or else HOME",
  blockCode: (stub) => `if [[ -o interactive && -r ${stub} ]]; then source ${stub}; fi #`,
  quotePath: quotePosixPath,
  stub: { name: "init.zsh", template: "init.zsh" },
  assignment: (name, value) => `typeset -g ${posixAssignment(name, value)}`,
  askBinding: (_, bytes) => ({
    run: ["-ic", `bindkey '${hexEscaped(bytes)}'`],
    stockRuns: ["emacs", "viins"].map((keymap) => ["-fic", `bindkey -M ${keymap} '${hexEscaped(bytes)}'`]),
    read: (output) => /^".*?" (?!undefined-key)(.*)/m.exec(output)?.[1],
  }),
};
