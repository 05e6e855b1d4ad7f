import { loadConfig } from "../../src/config/load.ts";
import { localMachine } from "../../src/machine/local.ts";
import type { Scratch } from "../support/scratch.ts";

/** What the engine hands to a source at a new prompt in this HOME. */
export function sourceContext(home: Scratch, state = {}, overrides = {}) {
  return {
    state: {
      shell: "bash",
      executable: "bash",
      cwd: home.home,
      env: { ...home.env },
      aliases: [],
      functions: [],
      builtins: [],
      variables: [],
      completionPath: [],
      ...state,
    },
    settings: loadConfig(home.env).config,
    machine: localMachine(),
    signal: new AbortController().signal,
    trust: { covers: async () => false },
    isTrusted: () => false,
    trackProcessGroup: () => () => {},
    ...overrides,
  };
}

/** An option as one line, such as `-w --width <COLS>: Set the width`. */
export function optionLine({ name, args, description, requiresSeparator }) {
  const value =
    args && (args.isOptional ? `[${requiresSeparator ? "=" : ""}${args.name}]` : `<${args.name}>`);
  return `${[name, value ?? []].flat().join(" ")}: ${description ?? ""}`;
}
