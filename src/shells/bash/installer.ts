import { existsSync } from "node:fs";
import { join } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import type { Installer } from "../installer.ts";
import { posixAssignment, quotePosixPath } from "../posix/installer.ts";

/** In the order that bash tries them: it reads only the first that exists. */
const LOGIN_FILES = [".bash_profile", ".bash_login", ".profile"];
const LIST_BINDINGS = "bind -X; bind -s; bind -p";

function readlineName(bytes: string): string {
  return bytes
    .replace(/["\\]/g, "\\$&")
    .replaceAll("\x1b", "\\e")
    .replace(
      /[\0-\x1f]/g,
      (control) => `\\C-${String.fromCharCode(control.charCodeAt(0) + 64).toLowerCase()}`,
    );
}

export const bashInstaller: Installer = {
  rcFiles({ env }) {
    const home = homeDirectory(env);
    // With no login file, bash gets a `.profile`: that name hides no other.
    const loginFile = LOGIN_FILES.find((name) => existsSync(join(home, name))) ?? ".profile";
    return [join(home, ".bashrc"), join(home, loginFile)];
  },
  otherRcFiles: ({ env }) => LOGIN_FILES.map((name) => join(homeDirectory(env), name)),
  rcFilesHelp: "~/.bashrc, and the first of ~/.bash_profile, ~/.bash_login, ~/.profile",
  // Plain sh, since other shells read `.profile` too. Only a result shows that the rest of the file has been run:
  // a script that has been cut short succeeds as well.
  blockCode: (stub) =>
    `if [ -n "\${BASH_SOURCE-}" ] && [ -r ${stub} ] && _ghostline_result= && . ${stub} "$BASH_SOURCE" && [ -n "$_ghostline_result" ]; then return "$_ghostline_result"; fi #`,
  formerBlockCode: (stub) =>
    `if [ -n "\${BASH_SOURCE-}" ] && [ -r ${stub} ] && . ${stub} "$BASH_SOURCE"; then return "\${_ghostline_result-0}"; fi #`,
  quotePath: quotePosixPath,
  stub: { name: "init.bash", template: "init.bash" },
  assignment: posixAssignment,
  askBinding: (_, bytes) => ({
    run: ["-ic", LIST_BINDINGS],
    stockRuns: ["emacs", "vi"].map((keymap) => ["--norc", "-o", keymap, "-ic", LIST_BINDINGS]),
    read(output) {
      const start = `"${readlineName(bytes)}"`;
      const line = output.split("\n").find((entry) => entry.startsWith(start));
      return line?.slice(start.length).replace(/^:? /, "");
    },
  }),
};
