import type { Query } from "../popup/port.ts";

interface Form {
  /** How the query starts, whoever sends it. */
  request: string;
  terminator: string;
  /** Its first group is the answer. */
  reply: RegExp;
  /** Input that ends part of the way through the reply. */
  cutReply: RegExp;
}

const FORMS: Record<Query, Form> = {
  background: {
    request: "\x1b]11;?",
    terminator: "\x1b\\",
    reply: /\x1b\]11;([^\x07\x1b]*)(?:\x07|\x1b\\)/,
    cutReply: /\x1b(?:\](?:1|11|11;[\w:/#]{0,40}\x1b?)?)?$/,
  },
  identity: {
    request: "\x1b[>c",
    terminator: "",
    reply: /\x1b\[>([\d;]*)c/,
    cutReply: /\x1b(?:\[(?:>[\d;]{0,40})?)?$/,
  },
  cursor: {
    request: "\x1b[6n",
    terminator: "",
    reply: /\x1b\[(\d+;\d+)R/,
    cutReply: /\x1b(?:\[[\d;]{0,12})?$/,
  },
};

/** Longer than a link stalls without dropping. A terminal that has not answered by then never will. */
const OWED_FOR_MS = 60_000;
/** A reply is likely within this long. Later, an ESC at the end of the input is taken for the key at once. */
const LIKELY_FOR_MS = 3000;
/** ESC, and ESC with one more byte, are also keys, which must not feel stuck. */
const CUT_KEY_WAIT_MS = 100;
/** Anything longer is of no use to anyone without its end. */
const CUT_REPLY_WAIT_MS = 2000;
/** A round trip over a bad link. It delays only a tab that ends straight after a query. */
const LAST_REPLY_WAIT_MS = 500;

interface Owed {
  query: Query;
  askedAt: number;
  /** Absent when a program asked, and the reply is its own. */
  onAnswer?: (answer: string) => void;
}

/**
 * The one way to ask the terminal something. Replies come back among the keys, and may come after the person has
 * started a program, so all input passes through here and each reply is taken out however late it is.
 * A terminal answers in order, so the first reply of a kind is to the oldest query of that kind.
 */
export class TerminalQueries {
  private owed: Owed[] = [];
  /** Whether the terminal has ever answered each kind that it was asked. */
  private readonly answers = new Map<Query, boolean>();
  private cut = "";
  private cutTimer: NodeJS.Timeout | undefined;
  private onAllAnswered: (() => void) | undefined;

  constructor(
    private readonly toTerminal: (text: string) => void,
    private readonly onKeys: (chunk: Buffer) => void,
  ) {}

  /**
   * Call it only between the shell's sequences. `onAnswer` may run late, or never.
   * Returns false, and sends nothing, if the terminal has yet to answer the first query of this kind.
   */
  ask(query: Query, onAnswer: (answer: string) => void): boolean {
    if (this.answers.get(query) === false) return false;
    if (!this.answers.has(query)) this.answers.set(query, false);
    this.owed.push({ query, askedAt: performance.now(), onAnswer });
    this.toTerminal(FORMS[query].request + FORMS[query].terminator);
    return true;
  }

  /** Passes the terminal's input on to `onKeys`, without the replies to our queries. */
  input(chunk: Buffer): void {
    if (this.owed.length === 0 && this.cut === "") this.onKeys(chunk);
    else this.sift(this.cut + chunk.toString("latin1"));
  }

  /** Looks at the shell's output. Our first query may have been lost, so a program that asks the same goes first. */
  output(chunk: Buffer): void {
    if (this.owed.length === 0) return;
    this.forgetLost();
    for (const { query, onAnswer } of [...this.owed]) {
      if (!onAnswer || this.answers.get(query) || !chunk.includes(FORMS[query].request)) continue;
      this.owed.unshift({ query, askedAt: performance.now() });
    }
  }

  /** Resolves when no reply is on its way to whatever has the terminal after us. */
  allAnswered(): Promise<void> {
    const askedAt = this.owed.findLast(({ onAnswer }) => onAnswer)?.askedAt;
    const wait = askedAt === undefined ? 0 : askedAt + LAST_REPLY_WAIT_MS - performance.now();
    return new Promise((resolve) => {
      this.onAllAnswered = resolve;
      if (wait > 0) setTimeout(resolve, wait);
      else resolve();
    });
  }

  private forgetLost(): void {
    this.owed = this.owed.filter(({ askedAt }) => performance.now() - askedAt < OWED_FOR_MS);
  }

  private sift(input: string): void {
    clearTimeout(this.cutTimer);
    this.forgetLost();
    let keys = "";
    let rest = input;
    for (let found = this.firstReply(rest); found; found = this.firstReply(rest)) {
      const { owed, match } = found;
      this.owed.splice(this.owed.indexOf(owed), 1);
      keys += rest.slice(0, match.index) + (owed.onAnswer ? "" : match[0]);
      rest = rest.slice(match.index + match[0].length);
      if (owed.onAnswer) this.answers.set(owed.query, true);
      owed.onAnswer?.(match[1] ?? "");
    }
    this.cut = this.cutReplyEnding(rest);
    if (this.cut !== "") {
      const wait = this.cut.length > 2 ? CUT_REPLY_WAIT_MS : CUT_KEY_WAIT_MS;
      this.cutTimer = setTimeout(() => this.releaseCut(), wait);
    }
    this.pass(keys + rest.slice(0, rest.length - this.cut.length));
    if (this.owed.length === 0) this.onAllAnswered?.();
  }

  private firstReply(input: string): { owed: Owed; match: RegExpExecArray } | undefined {
    let first: { owed: Owed; match: RegExpExecArray } | undefined;
    for (const owed of this.owed) {
      const match = FORMS[owed.query].reply.exec(input);
      if (match && (!first || match.index < first.match.index)) first = { owed, match };
    }
    return first;
  }

  private cutReplyEnding(input: string): string {
    let longest = "";
    for (const { query, askedAt } of this.owed) {
      const ending = FORMS[query].cutReply.exec(input)?.[0] ?? "";
      const isLikely = ending.length > 2 || performance.now() - askedAt < LIKELY_FOR_MS;
      if (isLikely && ending.length > longest.length) longest = ending;
    }
    return longest;
  }

  private releaseCut(): void {
    const { cut } = this;
    this.cut = "";
    this.pass(cut);
  }

  private pass(keys: string): void {
    if (keys !== "") this.onKeys(Buffer.from(keys, "latin1"));
  }
}
