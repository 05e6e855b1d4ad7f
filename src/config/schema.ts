import type { StyleName } from "./presets.ts";

export interface Config {
  trigger: { auto_trigger: boolean; delay_ms: number; auto_chars: string[] };
  popup: {
    max_visible: number;
    min_width: number;
    max_width: number;
    borders: boolean;
    spinner: boolean;
    icons: "plain" | "nerd" | "none";
  };
  /** Canonical key names; an empty list for "none". */
  keybindings: Record<
    "accept" | "accept_and_enter" | "dismiss" | "navigate_up" | "navigate_down" | "trigger",
    string[]
  >;
  theme: { preset: string } & Partial<Record<StyleName, string>>;
  suggest: {
    max_results: number;
    max_history_results: number;
    generator_timeout_ms: number;
    network: boolean;
    disabled_commands: string[];
    providers: Record<"commands" | "filesystem" | "specs" | "git" | "history" | "shell" | "man", boolean>;
  };
  /** Absolute paths. */
  paths: { spec_dirs: string[] };
}
