import { join } from "node:path";
import type { Installer } from "../installer.ts";
import { posixAssignment } from "../posix/installer.ts";
import { configFolder } from "./folders.ts";
import { quoteNu } from "./language.ts";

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
    `if $nu.is-interactive and (is-terminal --stdout) and (${stub} | path exists) { let reply = try { ^/bin/sh ${stub} nu $nu.current-exe } | default ''; if $reply =~ '^[0-9]+$' { exit ($reply | into int) } else if $reply starts-with source { $env.config.hooks.pre_prompt ++= [$reply] } } #`,
  quotePath: (path, inHome) => `(${inHome ? "$env.HOME + " : ""}${quoteNu(path)})`,
  stub: { name: "init.nu.sh", template: "init.sh" },
  assignment: posixAssignment,
  acceptsHooks: ({ ask }, scripts) =>
    ask(["--no-config-file", "--commands", `nu-check ${quoteNu(join(scripts, "hooks.nu"))}`]).trim() ===
    "true",
  askBinding: (key) => ({
    run: ["--login", "--commands", LIST_BINDINGS],
    stockRuns: [["--no-config-file", "--commands", LIST_BINDINGS]],
    read: (output) => bindingName(key).exec(output)?.[1],
  }),
};
