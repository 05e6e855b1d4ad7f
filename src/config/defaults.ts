import type { Config } from "./schema.ts";

/** Apart from the schema, so that a tab with nothing configured never loads the validator. */
export function defaultConfig(): Config {
  return {
    trigger: { auto_trigger: true, delay_ms: 0, auto_chars: [" ", "/", "-", "."] },
    popup: {
      max_visible: 10,
      full_height: false,
      min_width: 20,
      max_width: 120,
      borders: true,
      spinner: true,
      icons: "plain",
      grey_text: true,
      force_grey_text: false,
    },
    keybindings: {
      accept: ["tab"],
      accept_and_enter: ["enter"],
      dismiss: ["escape"],
      navigate_up: ["up"],
      navigate_down: ["down"],
      trigger: ["ctrl+/"],
      search: ["ctrl+/"],
      take_grey_text: ["right", "end", "ctrl+e", "ctrl+f"],
      take_grey_word: ["alt+right", "ctrl+right", "alt+f"],
    },
    theme: { preset: "terminal" },
    suggest: {
      max_results: 200,
      tab: "smart",
      max_history_results: 3,
      generator_timeout_ms: 5000,
      network: false,
      disabled_commands: [],
      providers: {
        commands: true,
        filesystem: true,
        specs: true,
        git: true,
        history: true,
        fixes: true,
        output: true,
        next_steps: true,
        shell: true,
        man: true,
        help: true,
      },
    },
    paths: { spec_dirs: [] },
    remote: { skip_hosts: [] },
    tint: { enabled: false },
  };
}
