import type { Bridge } from "../bridge.ts";
import { quoteNu } from "./language.ts";

export const nuBridge: Bridge = {
  script: "bridge.nu",
  shareScript: "share.nu",
  // The person's config may write files and start agents, which must not happen again for each second shell.
  arguments: async ({ script, definitions }) => ["--no-config-file", script, definitions],
  shareArguments(shareScript, folder, marker) {
    const file = quoteNu(`${folder}/completions.json`);
    const fields = `['' ${quoteNu(marker)} ${file} 1 '' ''] | str join (char nul)`;
    const share = `source ${quoteNu(shareScript)}; _ghostline_definitions (scope commands) | save ${file}; ${fields}`;
    // `--commands` reads the config only in a login shell.
    return ["--login", "--no-newline", "--commands", share];
  },
  settings: () => [],
  readMatch: ({ text, description }) => ({
    word: text,
    description,
    kind: "unsaid",
    ending: /[/=]$/.test(text) ? "open" : "space",
  }),
  completesAliasByName: false,
};
