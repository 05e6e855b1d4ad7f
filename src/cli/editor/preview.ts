import type { Config } from "../../config/schema.ts";
import { layoutPopup } from "../../overlay/layout.ts";
import { resolveLook } from "../../overlay/look.ts";
import type { Capabilities } from "../../overlay/types.ts";
import type { Suggestion, SuggestionKind } from "../../suggest/types.ts";

const LINE = "$ git c";

const SAMPLE: [SuggestionKind, string, string, string][] = [
  ["subcommand", "commit", "", "Record the staged changes"],
  ["subcommand", "checkout", "<branch>", "Switch to another branch, or bring files back as they were"],
  ["alias", "co", "", "checkout"],
  ["history", "git commit --amend", "", ""],
  ["subcommand", "clone", "<url>", "Copy a repository"],
  ["subcommand", "clean", "", "Delete untracked files"],
  ["subcommand", "cherry-pick", "<commit>", "Apply a commit here"],
  ["subcommand", "config", "<name>", "Read or set an option"],
  ["subcommand", "cat-file", "<object>", "Show an object"],
  ["subcommand", "check-ignore", "<path>", "Say why a path is ignored"],
  ["subcommand", "cherry", "", "Find commits missing upstream"],
  ["subcommand", "count-objects", "", "Show the size of the repository"],
];

const ITEMS = SAMPLE.map(
  ([kind, label, hint, description]): Suggestion => ({
    names: [label],
    label,
    matches: [label.indexOf("c")],
    hint,
    description,
    kind,
    edit: { start: 0, consume: 0, text: label, cursor: label.length },
    dangerous: label === "clean",
    insertOnly: false,
  }),
);

/** A sample line with the real popup under it, in at most `rows` rows. */
export function previewRows(
  config: Config,
  capabilities: Capabilities,
  columns: number,
  rows: number,
): string[] {
  const items = ITEMS.slice(0, config.suggest.max_results);
  const selected = Math.min(1, items.length - 1);
  const view = {
    suggestions: { items, anchor: 0, loading: true },
    selected,
    marked: selected,
    scroll: 0,
    spinnerTick: 0,
  };
  const space = { columns, rows: rows - 1, anchorColumn: LINE.length - 1 };
  const frame = layoutPopup(view, space, resolveLook(config, capabilities));
  return frame ? [LINE, ...frame.rows.map((row) => " ".repeat(frame.left) + row)] : [];
}
