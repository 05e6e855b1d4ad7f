import type { Preset } from "../config/presets.ts";
import type { SuggestionKind } from "../suggest/types.ts";

export type Icon = SuggestionKind | "dangerous";

interface IconForms {
  /** Found in common monospace fonts, and never drawn as an emoji. */
  plain: string;
  nerd: string;
  ascii: string;
  color: keyof Preset["palette"];
}

export const ICONS: Record<Icon, IconForms> = {
  command: { plain: "»", nerd: "\uf120", ascii: "%", color: "green" },
  builtin: { plain: "◆", nerd: "\uf013", ascii: ":", color: "green" },
  function: { plain: "ƒ", nerd: "\uf121", ascii: "f", color: "magenta" },
  alias: { plain: "≈", nerd: "\uf0c1", ascii: "=", color: "cyan" },
  subcommand: { plain: "›", nerd: "\uf054", ascii: ">", color: "cyan" },
  option: { plain: "◇", nerd: "\uf024", ascii: "o", color: "green" },
  argument: { plain: "•", nerd: "\uf02b", ascii: "*", color: "yellow" },
  file: { plain: "≡", nerd: "\uf016", ascii: ".", color: "cyan" },
  folder: { plain: "▸", nerd: "\uf07b", ascii: "/", color: "blue" },
  branch: { plain: "⌥", nerd: "\ue725", ascii: "Y", color: "magenta" },
  variable: { plain: "$", nerd: "\uf155", ascii: "$", color: "yellow" },
  host: { plain: "@", nerd: "\uf233", ascii: "@", color: "blue" },
  history: { plain: "↺", nerd: "\uf1da", ascii: "^", color: "yellow" },
  dangerous: { plain: "!", nerd: "\uf071", ascii: "!", color: "red" },
};

export interface Strokes {
  /** The left and right end of each horizontal rule. */
  top: string;
  middle: string;
  bottom: string;
  horizontal: string;
  vertical: string;
  thumb: string;
  /** Beside the row that Tab would take. */
  marker: string;
  /** Ends a search's query. */
  caret: string;
  ellipsis: string;
  spinner: string;
}

export const UNICODE_STROKES: Strokes = {
  top: "╭╮",
  middle: "├┤",
  bottom: "╰╯",
  horizontal: "─",
  vertical: "│",
  thumb: "┃",
  marker: "▌",
  caret: "▏",
  ellipsis: "…",
  spinner: "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏",
};

export const ASCII_STROKES: Strokes = {
  top: "++",
  middle: "++",
  bottom: "++",
  horizontal: "-",
  vertical: "|",
  thumb: "#",
  marker: ">",
  caret: "_",
  ellipsis: "..",
  spinner: "|/-\\",
};
