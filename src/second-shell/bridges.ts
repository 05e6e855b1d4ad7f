import { bashBridge } from "../shells/bash/bridge.ts";
import type { Bridge } from "../shells/bridge.ts";
import { fishBridge } from "../shells/fish/bridge.ts";
import type { ShellName } from "../shells/name.ts";
import { nuBridge } from "../shells/nu/bridge.ts";
import { zshBridge } from "../shells/zsh/bridge.ts";

/** A shell with none is not asked, and keeps Tab wherever ghostline knows no name. */
export const BRIDGES: Record<ShellName, Bridge | undefined> = {
  zsh: zshBridge,
  bash: bashBridge,
  fish: fishBridge,
  nu: nuBridge,
  // Its completers run only in a live editor.
  elvish: undefined,
};
