import type { Config } from "./schema.ts";

/** Two settings that are each valid and cannot both hold. */
export interface Conflict {
  keys: [string, string];
  /** The message for whichever of the two gives way to the other. */
  explain: (other: string) => string;
}

/** The first pair is "open on Tab". With the second, the key opens a closed popup and searches an open one. */
const MAY_SHARE = ["accept trigger", "trigger search"];

function keyClash({ keybindings }: Config): Conflict | undefined {
  // The grey text's keys act only where no other action does, so they may be shared.
  const bindings = Object.entries(keybindings).filter(([action]) => !action.startsWith("take_grey_"));
  for (const [index, [action, keys]] of bindings.entries()) {
    for (const [rival, rivalKeys] of bindings.slice(index + 1)) {
      const shared = keys.find((key) => rivalKeys.includes(key));
      if (shared === undefined || MAY_SHARE.includes(`${action} ${rival}`)) continue;
      return {
        keys: [`keybindings.${action}`, `keybindings.${rival}`],
        explain: (other) =>
          `"${shared}" is also the key of ${other}; choose another, or set that one to "none".`,
      };
    }
  }
  return undefined;
}

function crossedWidths({ popup }: Config): Conflict | undefined {
  if (popup.min_width <= popup.max_width) return undefined;
  return {
    keys: ["popup.min_width", "popup.max_width"],
    explain: () => `min_width (${popup.min_width}) is more than max_width (${popup.max_width}); swap them.`,
  };
}

export function findConflict(config: Config): Conflict | undefined {
  return keyClash(config) ?? crossedWidths(config);
}
