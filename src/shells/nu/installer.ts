import { join } from "node:path";
import type { Installer } from "../installer.ts";
import { posixAssignment } from "../posix/installer.ts";
import { configFolder } from "./folders.ts";

/** nushell's names for what a terminal sends, where they differ from ours. */
const KEY_NAMES: Record<string, string> = { "ctrl+/": "ctrl+7", "shift+tab": "shift+backtab", escape: "esc" };
const LIST_BINDINGS =
  "$env.config.keybindings | each { $'($in.modifier) ($in.keycode) ($in.name? | default unnamed)' } | to text";

/** Such as `control_alt char_x` for `ctrl+alt+x`. */
function bindingName(key: string): RegExp {
  const parts = (KEY_NAMES[key] ?? key).replace("ctrl", "control").split(/\+(?=.)/);
  const code = (parts.pop() as string).replace(/\W/g, "\\$&");
  return new RegExp(`^${parts.join("_") || "none"} (?:char_)?${code} (.*)`, "im");
}

export const nuInstaller: Installer = {
  rcFiles: ({ env }) => [join(configFolder(env), "env.nu")],
  otherRcFiles: ({ env }) => ["config.nu", "login.nu"].map((name) => join(configFolder(env), name)),
  rcFilesHelp: "env.nu in nushell's config folder",
  // nushell resolves `source` while it parses, and would refuse the whole file if the stub were missing.
  blockCode: (stub) =>
    `if $nu.is-interactive and (${stub} | path exists) and (try { ^/bin/sh ${stub} check; false } catch {|e| $e.exit_code? == 77 }) { exec /bin/sh ${stub} start nu $nu.current-exe (^/bin/sh ${stub} arguments) } #`,
  quotePath: (path, inHome) => `(${inHome ? "$env.HOME + " : ""}"${path.replace(/["\\]/g, "\\$&")}")`,
  stub: { name: "init.nu.sh", template: "init.sh" },
  assignment: posixAssignment,
  askBinding: (key) => ({
    run: ["--login", "--commands", LIST_BINDINGS],
    stockRuns: [["--no-config-file", "--commands", LIST_BINDINGS]],
    read: (output) => bindingName(key).exec(output)?.[1],
  }),
};
