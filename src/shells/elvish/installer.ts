import { existsSync } from "node:fs";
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
  // Running a program that fails throws, and `?( )` gives that as a value.
  blockCode: (stub) =>
    `{ use runtime; var e = ?(/bin/sh ${stub} check 2>/dev/null); if (and (not $e) (has-key $e[reason] exit-status) (eq $e[reason][exit-status] 77)) { exec /bin/sh ${stub} start elvish $runtime:elvish-path } } #`,
  quotePath: (path, inHome) => `${inHome ? "$E:HOME" : ""}'${path.replaceAll("'", "''")}'`,
  stub: { name: "init.elvish.sh", template: "init.sh" },
  assignment: posixAssignment,
};
