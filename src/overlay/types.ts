import type { Shade } from "../config/presets.ts";
import type { Suggestions } from "../suggest/types.ts";

/** What the terminal can show. */
export interface Capabilities {
  /** False under NO_COLOR. */
  color: boolean;
  trueColor: boolean;
  /** The terminal has only the basic 8 or 16 colours. */
  fewColors: boolean;
  /** False in a locale that is not UTF-8. */
  unicode: boolean;
  /** The terminal draws characters of ambiguous width, such as a box's, in two cells. */
  wideAmbiguous?: boolean;
  /** Absent where the terminal does not say, as in tmux before 3.4. */
  background: Shade | undefined;
}

export interface PopupView {
  suggestions: Suggestions;
  /** Absent until the person moves. */
  selected: number | undefined;
  /** The row that Tab would take. */
  marked?: number;
  /** The start that Tab would insert instead, which is underlined in the names that have it. */
  sharedStart?: string;
  /** Tab has just made no choice, so the popup names this key, which moves into the list. Empty if none does. */
  choiceKey?: string;
  /** The first visible item of the last frame; layout moves it only to keep the selection in sight. */
  scroll: number;
  /** Counts up while loading. Absent: no spinner yet. */
  spinnerTick: number | undefined;
}

export interface Space {
  columns: number;
  /** Rows that the popup may take. */
  rows: number;
  /** The column, from 0, that names line up with. */
  anchorColumn: number;
}

export interface Frame {
  /** The column, from 0, where every row starts. */
  left: number;
  /**
   * Text, SGR, and column moves (CSI G) around text whose width terminals disagree on. Each row starts from
   * default attributes, resets them, and stops short of the last column.
   */
  rows: string[];
  scroll: number;
  /** How many items are in sight, which is the size of a page. */
  visibleItems: number;
}
