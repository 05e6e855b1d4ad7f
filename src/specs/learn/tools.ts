import { readPacked } from "../corpus/pack.ts";

/** How a program is asked about a subcommand: `sub --help`, `help sub`, or that with cobra's `__complete`. */
type Style = "help" | "help command" | "cobra";

/** What specs/corrections/_tools.json says of a well-known tool. */
export interface Tool {
  /** Present when asking it is known to be harmless. */
  style?: Style;
  /** Says more than its `--help`. */
  helpFlag?: string;
  /** The arguments that print clap's completion script for bash, for a tool whose help hides much. */
  script?: string[];
  /** The arguments that list the top level, where the style's own do not. */
  root?: string[][];
  /** Subcommands that also take another's options, which their help does not repeat. */
  alsoTakes?: Record<string, string>;
  /** Its help leaves out much that it accepts, so nothing is taken to be gone. */
  partial?: boolean;
  /** It has no subcommands, whatever its help seems to list. */
  flat?: boolean;
  /** Its file stays the same when the tool behind it is upgraded. */
  shim?: boolean;
  /** It runs a program `NAME-word` on PATH as its subcommand `word`. */
  plugins?: boolean;
}

/** A program that may be asked. */
export interface Program extends Tool {
  name: string;
  file: string;
  style: Style;
}

let tools: Map<string, Tool> | undefined;

function readTools(): Map<string, Tool> {
  const rows = readPacked<{ default: (Tool & { names: string })[] }>("corrections", "_tools")?.default ?? [];
  const byName = new Map<string, Tool>();
  for (const { names, ...tool } of rows) {
    for (const name of names.split(" ")) byName.set(name, { ...byName.get(name), ...tool });
  }
  return byName;
}

/** `pip3.12` is pip3. */
export function knownTool(name: string): Tool {
  tools ??= readTools();
  return tools.get(name) ?? tools.get(name.replace(/\.\d+$/, "")) ?? {};
}
