// Whether a word from history can be right, here and now: its file may be gone, its branch deleted, or it was a typo.
import { resolve } from "node:path";
import { asArray } from "../../base/collections.ts";
import { editDistance } from "../../base/edit-distance.ts";
import { expandAliases } from "../../shells/aliases.ts";
import { expandRange } from "../../shells/expand.ts";
import { parseLine } from "../../shells/language.ts";
import { baseName, type Word } from "../../shells/words.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import { type Eventually, PENDING } from "../../specs/walk/walk.ts";
import type { Group } from "../candidate.ts";
import type { Context } from "../context.ts";
import { listingLoad } from "../loads/listing.ts";
import { kindAt, type PathKind } from "../loads/paths.ts";
import { generatorsOf, isClosedList } from "../locate/kinds.ts";
import { type ArgumentSlot, baseFolder, kindOf, pathUse, type Slot, takesNamed } from "../locate/slot.ts";
import { isOtherBranch } from "../match/fit.ts";
import { isSwap } from "../match/fuzzy.ts";
import { holds } from "../rules/commands.ts";
import { foldersOnPath } from "../sources/commands.ts";
import { cdPath } from "../sources/folders.ts";
import { useGenerator } from "../sources/spec/generator.ts";

/**
 * `listed`: a source or the spec has it. `file`, `folder`: it is there. `possible`: nothing speaks against it.
 * `doubtful`: something does, but may not know enough. `unknown`: what would tell is still loading.
 */
export type Verdict = "listed" | "file" | "folder" | "possible" | "doubtful" | "wrong" | "unknown";

export const isKnownName = (verdict: Verdict): boolean =>
  verdict === "listed" || verdict === "file" || verdict === "folder";

const KEYWORD =
  /^(if|then|else|while|until|do|begin|and|or|not|for|select|case|switch|function|repeat|time|done|fi|end|esac|\[\[|\})$/;
const SURELY_A_PATH = /^(~|\.{0,2})\/|\/$|\/.*\.[a-z]\w{0,4}$/i;
const PERHAPS_A_PATH = /\/|\.[a-z]\w{0,3}$/i;
/** Not `HEAD`, `main~2`, `a..b`, a commit's id or `NAME=value`, which no list holds. */
const PLAIN_NAME = /^(?![A-Z_]*HEAD$|[\da-f]{7,}$|.*\.\.)\w[\w./-]*$/;
/** The commands of a pipeline start together, so `|` ends none. */
const UP_TO_LAST_END = /^.*(&&|\|\||[;\n])/s;

/** `unmounted`: not even the path's first folder is there, so it was not simply deleted. */
type Found = Eventually<PathKind | "unmounted">;

/** Checks words for one slot. */
export class Checker {
  /** The commands on the line that will have ended by then, as typed. They may make files and branches. */
  private readonly earlier: string;
  /** An earlier command changes the folder, or this one runs on another machine. */
  private readonly isOutOfSight: boolean;

  /** `offered`: what the sources have, if the slot is the cursor's. */
  constructor(
    private readonly slot: Slot,
    private readonly context: Context,
    private readonly offered?: readonly Group[],
  ) {
    const { state, aliases } = context.prompt;
    const start = slot.line.before.slice(0, slot.word.start);
    const ended = UP_TO_LAST_END.exec(start)?.[0];
    const commands = ended ? parseLine(ended, state.shell).commands : [];
    const mayChangeFolder = (command: Word[]): boolean => {
      const words = expandAliases(command, aliases, state.shell).map(({ text }) => text);
      const changes = (word: string): boolean =>
        word === "popd" || holds("changesFolder", word) || holds("standsInForCd", word);
      return words.some(changes) || state.functions.includes(words[0] ?? "");
    };
    const { words, position } = slot.role === "argument" ? slot.walk : { words: [], position: undefined };
    const outer = words.slice(0, (position?.commandAt ?? 0) + (kindOf(slot, "path") ? 0 : 1));
    this.earlier = commands.length > 0 ? (ended as string) : "";
    this.isOutOfSight = commands.some(mayChangeFolder) || outer.some((word) => holds("runsElsewhere", word));
  }

  verdictOn(word: Word): Verdict {
    const { slot } = this;
    if (word.dynamic || slot.role === "assignment") return "possible";
    if (slot.role === "argument") return this.ofArgument(word, slot);
    return slot.role === "command" ? this.ofProgram(word) : this.ofPath(word);
  }

  private ofProgram(word: Word): Verdict {
    const { prompt } = this.context;
    const { state, settings, services } = prompt;
    const { text } = word;
    if (/[=$]/.test(text) || KEYWORD.test(text) || !settings.suggest.providers.commands) return "possible";
    if (text.includes("/")) return byPath(this.find(word), this.ifGone);
    if (prompt.aliases.has(text)) return "listed";
    const programs = prompt
      .once(foldersOnPath)
      .map((folder) => listingLoad(this.context, folder, { programs: true }));
    const lists = [state.functions, state.builtins, ...programs.map(({ value }) => value?.names ?? [])];
    if (lists.some((names) => names.includes(text))) return "listed";
    if (programs.some(({ pending }) => pending)) return "unknown";
    // `complete` knows no aliases, and a shell may take a folder's name for a command.
    return services.history.wasNotFound(text) || lists.some((names) => isSlipOf(text, names))
      ? "wrong"
      : "doubtful";
  }

  private ofArgument(word: Word, slot: ArgumentSlot): Verdict {
    const { position } = slot.walk;
    const { text } = word;
    if (text.startsWith("-") && position.takesOption) {
      if (position.readOptions(text)) return text.includes("=") ? "possible" : "listed";
      return text.startsWith("--") && isSlipOf(text, position.optionLayers.flat().flatMap(namesOf))
        ? "wrong"
        : "possible";
    }
    if (takesNamed(slot, "subcommand")) {
      if (position.subcommand(text)) return "listed";
      if (isSlipOf(text, asArray(position.node.subcommands).flatMap(namesOf))) return "wrong";
    }
    // That name has been taken, and that process has ended or will be listed.
    if (kindOf(slot, "text")?.isNew || (takesNamed(slot, "process") && /^\d+$/.test(text))) return "wrong";
    if (kindOf(slot, "text") || this.isOutOfSight || this.isMadeEarlier(text)) return "possible";
    if (slot.kinds.some((kind) => kind.kind === "named" && kind.isClosed) && PLAIN_NAME.test(text))
      return this.ofClosedList(word, slot);
    if (kindOf(slot, "path") || kindOf(slot, "unknown") || slot.kinds.length === 0) return this.ofPath(word);
    if (kindOf(slot, "command") && !slot.runs) return this.ofProgram(word);
    // A pod that its generator no longer lists. But `nginx` is `nginx.service`, and few such lists are complete.
    const lists = (this.offered ?? []).filter(({ holds, list }) => !holds && list.keys.length > 0);
    const isShortFor = (key: string): boolean => key.startsWith(text) && /^[.:]/.test(key.slice(text.length));
    if (lists.some(({ list }) => list.keys.some(isShortFor))) return "listed";
    return lists.length > 0 && slot.argument?.arg.generators ? "doubtful" : "possible";
  }

  private ofClosedList(word: Word, slot: ArgumentSlot): Verdict {
    const { arg = {}, from = 0 } = slot.argument ?? {};
    const groups =
      this.offered?.filter(({ holds }) => !holds) ??
      generatorsOf(arg)
        .filter(isClosedList)
        .map((generator) => useGenerator(slot, this.context, { generator, arg, from }));
    const { list } = groups.find((group) => group.list.has(word.text)) ?? {};
    if (list) return isOtherBranch(list.at(list.keys.indexOf(word.text)), slot) ? "wrong" : "listed";
    if (
      arg.suggestions?.some(
        (name) => name === word.text || namesOf(name as Fig.Suggestion).includes(word.text),
      )
    )
      return "listed";
    const found = this.find(word);
    if (found === PENDING || groups.some(({ pending }) => pending)) return "unknown";
    if (found === "folder" || (found === "file" && kindOf(slot, "path"))) return found;
    // With no list at all, its program may only have been held back.
    return found === "file" || groups.every(({ list }) => list.keys.length === 0) ? "doubtful" : "wrong";
  }

  private ofPath(word: Word): Verdict {
    const { slot, context } = this;
    const { text } = word;
    const path = kindOf(slot, "path");
    const found = this.find(word);
    const isCd = holds("changesFolder", slot.words);
    if (found === "file" && path?.only) return "wrong";
    if (found === "folder" && isCd && resolve(this.pathOf(word) as string) === context.prompt.state.cwd)
      return "wrong";
    // `cd` may find a bare name through `CDPATH`.
    if (isCd && /^\w/.test(text) && cdPath(context).length > 0) return byPath(found, "possible");
    if (pathUse(slot) === "create" || pathUse(slot) === "overwrite") return byPath(found, "possible");
    // `echo` offers files and takes any text, and `java Main` names no file.
    const takesAnything =
      !path ||
      slot.kinds.some((kind) => kind.kind === "named" && kind.of !== "choice") ||
      /string|text|arg/i.test(String(slot.argument?.arg.name));
    const isPath = SURELY_A_PATH.test(text) || (!takesAnything && (path.only || PERHAPS_A_PATH.test(text)));
    if (isPath) return byPath(found, this.ifGone);
    return byPath(found, PERHAPS_A_PATH.test(text) || !takesAnything ? "doubtful" : "possible");
  }

  /** `make && ./app` may yet be right. */
  private get ifGone(): Verdict {
    return this.earlier ? "doubtful" : "wrong";
  }

  /** As `app` is by `git clone me/app.git`. */
  private isMadeEarlier(text: string): boolean {
    const name = baseName(text.replace(/\/$/, ""));
    return (
      name !== "" && this.earlier.split(/[\s/=:;&|<>"']+/).some((piece) => `${piece}.`.startsWith(`${name}.`))
    );
  }

  /** Undefined where it cannot be looked up, as for a wildcard, a URL, `host:path` or another user's home. */
  private pathOf(word: Word): string | undefined {
    const { slot } = this;
    const { state, settings } = this.context.prompt;
    if (this.isOutOfSight || word.pattern || /^[-+@]|^~\w|[:=]/.test(word.text)) return undefined;
    const path = settings.suggest.providers.filesystem ? expandRange(word, state) : undefined;
    if (!path || path.startsWith("/")) return path || undefined;
    return `${baseFolder(slot, state.cwd)}/${path}`;
  }

  find(word: Word): Found {
    const path = this.pathOf(word);
    if (path === undefined) return undefined;
    const top = /^\/[^/]+(?=\/.)/.exec(word.text)?.[0];
    const topKind = top === undefined ? "folder" : kindAt(top, this.context);
    const kind = kindAt(path, this.context);
    if (!kind || !topKind) return PENDING;
    return topKind === "missing" ? "unmounted" : kind;
  }
}

function byPath(found: Found, ifMissing: Verdict): Verdict {
  if (found === PENDING) return "unknown";
  if (found === "unmounted") return ifMissing === "possible" ? ifMissing : "doubtful";
  return found === "missing" ? ifMissing : found === "file" || found === "folder" ? found : "possible";
}

/** Whether one slip of the fingers turns a name into this word. In a short word, only a swap counts. */
function isSlipOf(word: string, names: string[]): boolean {
  return names.some(
    (name) =>
      Math.abs(name.length - word.length) <= 1 &&
      (name[0] === word[0] || name[0] === word[1]) &&
      editDistance(name, word) === 1 &&
      (word.length > 4 ? !/\d/.test(name + word) : isSwap(name, word)),
  );
}

/** Whether the person has typed something of a word's own, and not only its dashes, its folder or its `NAME=`. */
export const isBegun = (typed: string): boolean => !/(^-*|[/=:+,@"'])$/.test(typed);
