import { join } from "node:path";
import { configHome } from "../../base/paths.ts";
import type { Installer } from "../installer.ts";
import { hexEscaped } from "../posix/installer.ts";

export const fishInstaller: Installer = {
  rcFiles: ({ env }) => [join(configHome(env), "fish/conf.d/00-ghostline.fish")],
  otherRcFiles: ({ env }) => [join(configHome(env), "fish/config.fish")],
  rcFilesHelp: "fish/conf.d/00-ghostline.fish in the config home",
  blockCode: (stub) => `if status is-interactive; and test -r ${stub}; source ${stub}; end #`,
  quotePath: (path, inHome) => `"${inHome ? "$HOME" : ""}${path.replace(/["$\\]/g, "\\$&")}"`,
  stub: { name: "init.fish", template: "init.fish" },
  assignment: (name, value) => `set -g ${name} '${value.replace(/['\\]/g, "\\$&")}'`,
  askBinding: (_, bytes) => ({
    run: [
      "-ic",
      `functions -q fish_user_key_bindings; and fish_user_key_bindings; bind --user ${hexEscaped(bytes)}`,
    ],
    // `--user` leaves out what fish ships.
    stockRuns: [],
    read: (output) => /^bind \S+ (.*)/m.exec(output)?.[1],
  }),
};
