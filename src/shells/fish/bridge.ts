import type { Bridge } from "../bridge.ts";
import { fishLanguage } from "./language.ts";

const SHARE = `set -g _ghostline_session $argv[2]; source $argv[1]
function _ghostline_save; command cat >$_ghostline_session/$argv[1]; end
printf '\\0%s\\0' $argv[3]; _ghostline_share; printf '%s\\0' $fish_complete_path`;

/** The variables of the shell itself and of ghostline, which are not copied. */
const NOT_THE_PERSONS =
  /^(?:_|fish_(?!function_path)\w+|__fish_(?!\w+_dir )\w+|FISH_VERSION|_ghostline_.*|history|argv|(?:pipe)?status.*|version|hostname|umask|CMD_DURATION|COLUMNS|LINES|IFS|PATH|PWD)(?: |$)/;

/** fish leaves a few words, such as `$HOME`, unescaped. Those stay as they are. */
function unescaped(text: string): string {
  const { words, word } = (/['"\\]/.test(text) && fishLanguage.parse(`: ${text}`).cursor) || {};
  return word && words?.length === 1 ? word.text : text;
}

export const fishBridge: Bridge = {
  script: "bridge.fish",
  shareScript: "share.fish",
  // The person's config.fish may start agents and the like, which must not happen again for each second shell.
  arguments: async ({ script, definitions, searchPath }) => [
    "--no-config",
    script,
    definitions,
    ...searchPath,
  ],
  shareArguments: (...parameters) => ["--private", "-i", "-c", SHARE, ...parameters],
  // `set` lists each variable as its name and its quoted values.
  settings: (text) =>
    text
      .split("\n")
      .filter((line) => /^\w+(?: |$)/.test(line) && !NOT_THE_PERSONS.test(line))
      .map((line) => `set -g ${line}`),
  readMatch: ({ flags, text, description }) => ({
    word: flags === "--escape" ? unescaped(text) : text,
    description,
    kind: "unsaid",
    // fish's own rule for the words that scripts give.
    ending: /[/=@:.,-]$/.test(text) ? "open" : "space",
  }),
  completesAliasByName: false,
};
