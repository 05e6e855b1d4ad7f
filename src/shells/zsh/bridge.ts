import type { Bridge } from "../bridge.ts";

const SHARE = `emulate -R zsh; _ghostline_session=$2 _ghostline_prompts=1; source $1
print -rN -- '' $3; _ghostline_share; print -rN -- $fpath`;

/** These styles decide how matches are shown or stored. bridge.zsh sets them in the way that it can read. */
const OWN_STYLE = /^zstyle (?:-e )?\S+ (?:list-(?:grouped|separator)|verbose|use-cache|menu|debug)(?: |$)/;

export const zshBridge: Bridge = {
  script: "bridge.zsh",
  shareScript: "share.zsh",
  arguments: async ({ script, definitions, cacheFile, searchPath }) => [
    "-f",
    script,
    definitions,
    cacheFile,
    ...searchPath,
  ],
  shareArguments: (...parameters) => ["-i", "+m", "-c", SHARE, "zsh", ...parameters],
  settings: (text) => text.split("\n").filter((line) => line !== "" && !OWN_STYLE.test(line)),
  readMatch: ({ flags, text, description }) => ({
    // In a list, the comma would be taken back by the next key.
    word: flags.includes("r") ? text.replace(/,$/, "") : text,
    description,
    kind: flags.includes("d") ? "folder" : flags.includes("f") ? "file" : "word",
    ending: flags.includes("r") ? "removable" : /[pd]/.test(flags) ? "open" : "space",
  }),
  completesAliasByName: false,
};
