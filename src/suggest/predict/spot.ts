// Where a predicted word would stand. The person has not typed that line, so none of a spec's code runs for it.
import { expandAliases } from "../../shells/aliases.ts";
import { parseLine } from "../../shells/language.ts";
import { baseName, type Cursor, type Word } from "../../shells/words.ts";
import { builtInSpec } from "../../specs/corpus/builtin.ts";
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { type Eventually, PENDING, type SpecResolver, walk } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import lists from "../data/commands.json" with { type: "json" };
import data from "../data/prediction.json" with { type: "json" };
import type { ArgumentSlot, Slot } from "../locate/locate.ts";

const CHANGE_FOLDER = [...lists.changeFolder, ...lists.standInForCd, "popd"];
/** The commands of a pipeline start together, so `|` ends none. */
const UP_TO_LAST_END = /^.*(&&|\|\||[;\n])/s;

export interface Spot {
  cursor: Cursor;
  /** An earlier command on the line changes the folder, or the command runs on another machine. */
  isOutOfSight: boolean;
  /** The commands that will have ended by then, as typed. They may make files and branches. */
  earlier: string;
  /** The command reads from a pipe. */
  isPiped: boolean;
  /** Absent for a command's name, an assignment or a redirection. */
  slot?: ArgumentSlot;
  /** A spec describes this part of the command. */
  hasSpec: boolean;
}

/** Undefined where no word belongs, as in a comment. `here` is the place, if that is the cursor's. */
export function spotAfter(before: string, context: Context, here?: Slot): Eventually<Spot> {
  const { state, aliases } = context.prompt;
  const { commands, cursor } = parseLine(before, state.shell);
  if (!cursor) return undefined;
  const words = expandAliases(cursor.words, aliases, state.shell).map(({ text }) => text);
  const isOutOfSight = commands.some((command) => mayChangeFolder(command, context));
  const earlier = (commands.length > 0 && UP_TO_LAST_END.exec(before)?.[0]) || "";
  const start = { cursor, earlier, isPiped: commands.length > 0 && before.includes("|", earlier.length) };
  if (words.length === 0 || cursor.role !== "word") return { ...start, isOutOfSight, hasSpec: false };

  const runsElsewhere = (outer: string[]): boolean =>
    outer.some((word) => data.runElsewhere.includes(baseName(word)));
  // The sources know more: custom specs, and what the program itself says.
  if (here?.role === "argument" && !here.isOption && !here.argument?.from) {
    const isElsewhere = runsElsewhere(words.slice(0, here.walk.position.commandAt));
    return { ...start, slot: here, hasSpec: here.walk.hasSpec, isOutOfSight: isOutOfSight || isElsewhere };
  }

  let isWhole = true;
  const resolver: SpecResolver = {
    named: (name) => specOf(name, context),
    // Some parts weigh megabytes, which a guess is not worth.
    loaded() {
      isWhole = false;
      return undefined;
    },
    generated: (node) => node,
    alias: () => undefined,
    isDisabled: () => false,
  };
  const walked = walk(words, resolver);
  if (!walked) return PENDING;
  const { position } = walked;
  const hasSpec = walked.hasSpec && isWhole;
  const arg = hasSpec ? position.slots.current : undefined;
  const slot: ArgumentSlot = {
    role: "argument",
    line: { before, after: "" },
    cursor,
    word: cursor.word,
    words: words.slice(position.commandAt),
    walk: walked,
    argument: arg && { arg, from: 0 },
    isBlank: false,
    isOption: false,
    isDoubtful: true,
    isFreeText: false,
    destroys: false,
  };
  const isElsewhere = runsElsewhere(words.slice(0, isWhole ? position.commandAt : undefined));
  return { ...start, slot, hasSpec, isOutOfSight: isOutOfSight || isElsewhere };
}

function mayChangeFolder(command: Word[], { prompt: { state, aliases } }: Context): boolean {
  const words = expandAliases(command, aliases, state.shell).map(({ text }) => text);
  return words.some((word) => CHANGE_FOLDER.includes(word)) || state.functions.includes(words[0] ?? "");
}

/** Reading a large spec takes longer than a key may, so one that only a guess needs waits until the rows are out. */
function specOf(name: string, { prompt, loads, question }: Context): Eventually<Fig.Subcommand> {
  const { providers, generator_timeout_ms: timeoutMs } = prompt.settings.suggest;
  if (!providers.specs || !isBuiltIn(name)) return undefined;
  const read = (): Fig.Subcommand | undefined => builtInSpec(name, { platform: prompt.machine.platform });
  if (question.line.before.includes(`${name} `)) return read();
  const { value, pending } = loads.use(`built-in spec ${name}`, {
    timeoutMs,
    load: () => loads.answered().then(read),
  });
  return pending ? PENDING : value;
}
