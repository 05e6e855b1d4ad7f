import type { Settings } from "../config/settings.ts";
import type { ShellState } from "../shells/state.ts";
import type { CursorWord } from "../shells/words.ts";
import type { OutputCache } from "./generators/cache.ts";
import type { History } from "./history/history.ts";
import type { Loads } from "./loads.ts";
import type { Prompt } from "./prompt.ts";
import type { SourceContext } from "./source.ts";
import type { Explanation } from "./types.ts";

/** One pass over one line: what its sources may use, and what they report besides offers. */
export interface Request {
  id: number;
  word: CursorWord;
  /** The whole line is empty. */
  isBlank: boolean;
  prompt: Prompt;
  state: ShellState;
  providers: Settings["suggest"]["providers"];
  timeoutMs: number;
  loads: Loads;
  cache: OutputCache;
  history: History;
  /** The command whose spec's code must not run. */
  muted: string | undefined;
  /** Names the spec whose code is about to run, in case it never returns. */
  enterSpec(command: string): void;
  /** Resolves once the static results have gone out. Slow work waits for it. */
  answered(): Promise<void>;
  notices: string[];
  explanation: Explanation;
}

export function sourceContext({ prompt }: Request, signal: () => AbortSignal): SourceContext {
  const { state, settings, machine, executor } = prompt;
  const { mayRun, isTrusted, trackProcessGroup } = executor;
  return {
    state,
    settings,
    machine,
    mayRun,
    isTrusted,
    trackProcessGroup,
    get signal() {
      return signal();
    },
  };
}
