import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { configHome, homeDirectory } from "../../base/paths.ts";
import type { Installer } from "../installer.ts";
import { posixAssignment } from "../posix/installer.ts";

/** It has no `askBinding`, since its bindings exist only in a live editor. */
export const elvishInstaller: Installer = {
  rcFiles({ env, ask }) {
    const legacy = join(homeDirectory(env), ".elvish/rc.elv");
    // Before 0.21 it reads this one if it is there.
    const readsLegacy = existsSync(legacy) && /^0\.(19|20)\./.test(ask(["--version"]));
    return [readsLegacy ? legacy : join(configHome(env), "elvish/rc.elv")];
  },
  otherRcFiles: ({ env }) => [join(homeDirectory(env), ".elvish/rc.elv")],
  rcFilesHelp: "elvish/rc.elv in the config home",
  // The stub prints code. If that fails, `?( )` keeps the error from ending rc.elv.
  blockCode: (stub) =>
    `nop ?(eval &ns=(ns [&]) (/bin/sh -c '[ ! -r "$0" ] || . "$0"' ${stub} elvish | slurp)) #`,
  quotePath: (path, inHome) => `${inHome ? "$E:HOME" : ""}'${path.replaceAll("'", "''")}'`,
  stub: { name: "init.elvish.sh", template: "init.sh" },
  assignment: posixAssignment,
  acceptsHooks({ ask }, scripts) {
    // Only a live editor has this namespace.
    const code = `var edit:\n${readFileSync(join(scripts, "hooks.elv"), "utf8")}`;
    return !ask(["-json", "-compileonly", "-c", code]).includes('"message"');
  },
};
