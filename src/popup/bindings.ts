import type { Config } from "../config/schema.ts";
import type { InputEvent } from "../parser/key-decoder.ts";

export const isBound = (
  { keybindings }: Config,
  action: keyof Config["keybindings"],
  key: InputEvent,
): boolean =>
  key.kind === "key" && keybindings[action].some((bound) => bound === key.name || bound === key.onLayout);
