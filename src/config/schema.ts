// The one description of the settings: their types, their validation, their help and the JSON Schema.
// A tab imports only its types; see load.ts.
import * as v from "valibot";
import { canonicalKeys, canonicalTriggers } from "./keys.ts";
import { Mistake } from "./mistake.ts";
import { canonicalPreset, canonicalStyle } from "./style.ts";

type Schema<Output, Input = Output> = v.GenericSchema<Input, Output>;

function described<Input, Output>(schema: Schema<Output, Input>, text: string): Schema<Output, Input> {
  return v.pipe(schema, v.description(text));
}

function canonical<Input, Output>(
  schema: Schema<Input>,
  convert: (input: Input) => Output,
): Schema<Output, Input> {
  return v.pipe(
    schema,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return convert(dataset.value);
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        addIssue({ message: error.message });
        return NEVER;
      }
    }),
  );
}

function flag(help: string): Schema<boolean> {
  return described(v.boolean("true or false"), help);
}

function count(least: number, most: number, help: string): Schema<number> {
  const wanted = `a whole number from ${least} to ${most}`;
  return described(
    v.pipe(v.number(wanted), v.integer(wanted), v.minValue(least, wanted), v.maxValue(most, wanted)),
    help,
  );
}

function list(wanted: string, help: string, pattern = /^[^\0]+$/): Schema<string[]> {
  return described(v.array(v.pipe(v.string(wanted), v.regex(pattern, wanted)), wanted), help);
}

function keys(help: string, convert = canonicalKeys): Schema<string[], string | string[]> {
  const wanted = 'a key such as "ctrl+n", a list of keys, or "none"';
  return described(canonical(v.union([v.string(), v.array(v.string())], wanted), convert), help);
}

function style(help: string): v.OptionalSchema<Schema<string>, undefined> {
  return v.optional(described(canonical(v.string('a style such as "bold fg:4"'), canonicalStyle), help));
}

// Upper limits lie far above real use. They catch a slip such as seconds for milliseconds, or an extra digit.
export const configSchema = v.object({
  trigger: v.object({
    auto_trigger: flag("Open the popup while typing. When false, only the trigger key opens it."),
    delay_ms: count(0, 10_000, "How long typing must pause before the popup opens."),
    auto_chars: list(
      'a list of single characters, such as [" ", "/"]',
      "Characters that open the popup without the delay.",
      /^([^\ud800-\udfff]|[\ud800-\udbff][\udc00-\udfff])$/,
    ),
  }),
  popup: v.object({
    max_visible: count(1, 100, "The most suggestions in sight at once."),
    full_height: flag("Always show max_visible rows, however far that scrolls the window."),
    min_width: count(10, 1000, "The narrowest popup, in cells."),
    max_width: count(10, 1000, "The widest popup, in cells."),
    borders: flag("Draw a border around the popup."),
    spinner: flag("Show a spinner while a slow source runs."),
    icons: described(
      v.picklist(["plain", "nerd", "none"], '"plain", "nerd" or "none"'),
      'The glyph before each name: "plain", "nerd" (needs a Nerd Font) or "none".',
    ),
    grey_text: flag("Show the likely rest of the line after the cursor, unless the shell does."),
    force_grey_text: flag("Show it even if you have turned the shell's own suggestions off."),
  }),
  keybindings: v.object({
    accept: keys("Insert the selected row, or else the marked one."),
    accept_and_enter: keys("Insert the selected row and run the line."),
    dismiss: keys("Close the popup until the next word."),
    navigate_up: keys("Select the row above."),
    navigate_down: keys("Select the row below."),
    trigger: keys("Open or refresh the popup. It may share a key with accept.", canonicalTriggers),
    search: keys(
      "Search the history on an empty line, or the open popup. Unless set, it follows trigger.",
      canonicalTriggers,
    ),
    take_grey_text: keys("Take the grey text that is in sight."),
    take_grey_word: keys("Take its next word, or the next part of a path."),
  }),
  theme: v.object({
    preset: described(
      canonical(v.string('a name such as "catppuccin"'), canonicalPreset),
      'terminal, dark, light, catppuccin, material-darker, or "dark:A,light:B" to follow the background.',
    ),
    selected: style("The style of the selected row."),
    marked: style("The style of the row that Tab would take, while none is selected."),
    description: style("The style of descriptions, hints and the count."),
    match_highlight: style("The style of matched letters."),
    item_text: style("The style of names. A background here fills the popup."),
    scrollbar: style("The style of the scrollbar."),
    border: style("The style of the border."),
    grey_text: style("The style of the likely rest of the line."),
  }),
  suggest: v.object({
    max_results: count(1, 100_000, "The most suggestions in the list."),
    tab: described(
      v.picklist(["smart", "top", "cycle"], '"smart", "top" or "cycle"'),
      'What Tab inserts of several matches: "smart", always the "top" row, or a shared start and then "cycle".',
    ),
    max_history_results: count(
      0,
      1000,
      "The most lines from history in the list, and the most words that only history knows.",
    ),
    generator_timeout_ms: count(1, 600_000, "How long a generator may run."),
    network: flag("Let generators contact third parties, such as package registries."),
    disabled_commands: list(
      'a list of commands, such as ["vim"]',
      "Commands to leave alone: they get no popup.",
    ),
    providers: v.object({
      commands: flag("Suggest programs, builtins, functions and aliases."),
      filesystem: flag("Suggest files and folders."),
      specs: flag("Suggest from completion specs."),
      git: flag("Suggest git branches, tags and remotes."),
      history: flag("Suggest words, lines and grey text from the shell's history."),
      fixes: flag("After a line has failed, offer its corrected form."),
      output: flag("Suggest the paths, tests and ids that the last command printed."),
      next_steps: flag(
        "Lead with the folder that was just made, and with the way on in a stopped rebase or merge.",
      ),
      shell: flag("Add the shell's own completions, and keep Tab in step with them."),
      man: flag("Read options and subcommands from man pages."),
      help: flag("Ask well-known tools, and cobra and clap programs that you have run, for their help."),
    }),
  }),
  paths: v.object({
    spec_dirs: list('a list of folders, such as ["~/specs"]', "More folders of custom specs."),
  }),
  remote: v.object({
    skip_hosts: list(
      'a list of hosts, such as ["router", "*.example.com"]',
      "Hosts and containers that get no popups, by name. A * stands for any text.",
    ),
  }),
  tint: v.object({
    enabled: flag("Tint the background with a colour for each git worktree."),
  }),
});

/** Keys have their canonical names, colours are indexes or `#rrggbb`, and paths are absolute. */
export type Config = v.InferOutput<typeof configSchema>;

export const includeSchema = list(
  'a list of files, such as ["local.toml"]',
  'More files, read after this one. A leading "?" marks one that may be absent.',
);

/** Ghost Complete's keys that mean nothing here. */
export const IGNORED_KEYS = [
  "popup.feedback_dismiss_ms",
  "popup.show_provider_errors",
  "popup.render_block_ms",
  "theme.feedback_loading",
  "theme.feedback_empty",
  "theme.feedback_error",
  "experimental.multi_terminal",
];

function flatten(schema: v.GenericSchema, path: string[]): [string, v.GenericSchema][] {
  if ("wrapped" in schema) return flatten(schema.wrapped as v.GenericSchema, path);
  if (!("entries" in schema)) return [[path.join("."), schema]];
  const entries = Object.entries(schema.entries as Record<string, v.GenericSchema>);
  return entries.flatMap(([name, entry]) => flatten(entry, [...path, name]));
}

/** Every setting by its dotted name, in the order above. */
export const SETTINGS: ReadonlyMap<string, v.GenericSchema> = new Map(flatten(configSchema, []));
