import { SequenceTracker } from "../parser/sequence-tracker.ts";
import type { Rgb, TerminalBackground } from "./background.ts";
import { tintOver } from "./palette.ts";

/** A terminal that has not named its background by then most likely never will. A late answer still counts. */
const ANSWER_WAIT_MS = 500;
/** For such a terminal the text's colour is set too, so that a wrong guess is still readable. */
const GUESSES: Record<TerminalBackground["shade"], { background: Rgb; text: string }> = {
  dark: { background: [0, 0, 0], text: "#dddddd" },
  light: { background: [1, 1, 1], text: "#1c1c1c" },
};
/** A program sets the background, resets it, or resets the whole terminal. */
const BACKGROUND_CHANGE = /\x1b\]11;([\w#:/ ]{1,40})[\x07\x1b]|\x1b\]111;?[\x07\x1b]|\x1bc/g;
/** The longest match of that, for one that is cut in two. */
const LONGEST_CHANGE = 46;
const LONGEST_CHARACTER = 4;

const osc = (body: string): string => `\x1b]${body}\x07`;
/** The form that every terminal reads. */
const asRgb = (hex: string): string => hex.replace(/^#(..)(..)(..)$/, "rgb:$1/$2/$3");
const hexOf = (rgb: Rgb): string =>
  `#${Buffer.from(rgb.map((value) => Math.round(value * 255))).toString("hex")}`;

/** Keeps the terminal's background at one colour of the palette, or at none, and writes only what changes. */
export class TintedScreen {
  private wanted: number | undefined;
  /** What the terminal shows of ours. */
  private shown: { background?: string; text?: string } = {};
  /** The background that a program such as a theme script has set. It is put back in place of the default. */
  private programsOwn: string | undefined;
  /** Our latest tint, and the `programsOwn` that it covered. */
  private last: { tint: string; over: string | undefined } | undefined;
  private mustAskAgain = false;
  private answer: "not asked" | "awaited" | "none" = "not asked";
  private isDue = false;
  /** A write of ours must split none of the shell's sequences. */
  private readonly tracker = new SequenceTracker();
  /** The end of the output so far, if a change of background may go on from it. */
  private ending = "";

  constructor(
    private readonly background: TerminalBackground,
    private readonly write: (text: string) => void,
  ) {
    background.onChange(() => this.flushSoon());
  }

  show(colour: number | undefined): void {
    this.wanted = colour;
    this.flushSoon();
  }

  output(bytes: Buffer): void {
    // Every sequence starts afresh at an ESC, so a flood is only searched for the last one.
    const escapeAt = bytes.lastIndexOf(0x1b);
    const isPlain = escapeAt < 0 && this.tracker.betweenSequences;
    this.tracker.feed(isPlain ? bytes.subarray(-LONGEST_CHARACTER) : bytes.subarray(Math.max(0, escapeAt)));
    if (this.isDue) this.flushSoon();
    if (isPlain) return;
    const text = this.ending + bytes.toString("latin1");
    for (const [, colour] of text.matchAll(BACKGROUND_CHANGE)) this.changedTo(colour);
    const last = text.lastIndexOf("\x1b");
    const ending = text.length - last < LONGEST_CHANGE ? text.slice(last) : "";
    this.ending = /^\x1b(\](1|11|111;?|11;[\w#:/ ]*)?)?$/.test(ending) ? ending : "";
  }

  /** The text that takes the tint away. */
  clear(): string {
    this.wanted = undefined;
    return this.change({});
  }

  private changedTo(colour: string | undefined): void {
    // A program that asked for the background, changed it, and has now put ours back.
    const short = asRgb(colour?.toLowerCase().replace(/\b(\w\w)\w\w\b/g, "$1") ?? "");
    const ours = this.last && short === asRgb(this.last.tint) ? this.last : undefined;
    this.shown.background = ours?.tint;
    this.programsOwn = ours ? ours.over : colour;
    this.background.covered = ours !== undefined;
    this.mustAskAgain = !ours;
  }

  private flushSoon(): void {
    // The output that is being looked at has yet to be passed on.
    setImmediate(() => this.flush());
  }

  private flush(): void {
    this.isDue = !this.tracker.betweenSequences;
    if (this.isDue) return;
    const { background, wanted } = this;
    // Asked before the tint is written, so the answer is the real colour.
    if (wanted !== undefined && !background.covered) {
      background.check({ now: this.mustAskAgain });
      this.mustAskAgain = false;
    }
    if (wanted !== undefined && !background.color && this.answer !== "none") {
      if (this.answer === "not asked") setTimeout(() => this.giveUp(), ANSWER_WAIT_MS).unref();
      this.answer = "awaited";
      return;
    }
    const guess = background.color ? undefined : GUESSES[background.shade];
    const real = background.color ?? GUESSES[background.shade].background;
    this.write(
      this.change(wanted === undefined ? {} : { background: tintOver(real, wanted), text: guess?.text }),
    );
  }

  private giveUp(): void {
    this.answer = "none";
    this.flush();
  }

  private change(next: TintedScreen["shown"]): string {
    const { shown } = this;
    let text = "";
    if (next.text !== shown.text) text += osc(next.text ? `10;${asRgb(next.text)}` : "110");
    if (next.background !== shown.background)
      text += next.background ? osc(`11;${asRgb(next.background)}`) : this.putBack();
    this.shown = next;
    this.background.covered = next.background !== undefined;
    if (next.background) this.last = { tint: next.background, over: this.programsOwn };
    return text;
  }

  private putBack(): string {
    if (this.programsOwn) return osc(`11;${this.programsOwn}`);
    // The reset lets the terminal follow its theme again. One that lacks it gets the colour that it named.
    const { color } = this.background;
    return (color ? osc(`11;${asRgb(hexOf(color))}`) : "") + osc("111");
  }
}
