import type { Bridge } from "../shells/bridge.ts";
import type { ShellState } from "../shells/state.ts";
import { type Answer, answerFrom } from "./answer.ts";
import { BRIDGES } from "./bridges.ts";
import type { AskContext } from "./context.ts";
import { Guard } from "./guard/index.ts";
import { shownFolders, shownSettings, startSecondShell } from "./launch.ts";
import type { BridgeProcess, Reply } from "./process.ts";
import { inertWord } from "./words.ts";

// A cancelled request gets this long to finish, since restarting the shell can take as long.
const PATIENCE_MS = 400;

interface Running {
  process: BridgeProcess;
  /** All that it was started with. */
  identity: string;
  /** The prompt that it last caught up with, and whether that was for Tab and with the network. */
  state: ShellState;
  mode: string;
  /** The live shell's settings that it has been given. */
  applied: string[];
  /** The commands whose scripts were refused a program. They may have cached the empty result. */
  starved: Set<string>;
}

/**
 * A copy of the person's shell that answers questions about completion. The live one cannot be asked: it would have
 * to be sent keys, and it would draw its answer. This one starts at the first question and ends when idle.
 */
export class SecondShell {
  private running: Running | undefined;
  private guard: Guard | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** What the shell would offer for `prefix` after these words. All are unquoted, and `prefix` is inert. */
  ask(before: string[], prefix: string, context: AskContext): Promise<Answer> {
    const answer = this.queue.then(() => this.answer(before, prefix, context));
    this.queue = answer.catch(() => {});
    return answer;
  }

  /** Ends the shell, and all that it started. */
  close(): void {
    this.running?.process.close();
    this.guard?.close();
    this.running = this.guard = undefined;
  }

  private async answer(before: string[], prefix: string, context: AskContext): Promise<Answer> {
    const { signal, state } = context;
    const bridge = BRIDGES[state.shell];
    if (!bridge) throw new Error(`${state.shell} cannot be asked`);
    signal.throwIfAborted();
    this.guard ??= new Guard(state.env);
    const { guard } = this;
    const command = before[0] ?? "";
    if (context.asked && this.running?.starved.has(command)) this.running.process.close();
    const { process, starved } = await this.caughtUp(bridge, guard, context);
    signal.throwIfAborted();

    let impatience: NodeJS.Timeout | undefined;
    const loseInterest = (): void => {
      impatience = setTimeout(() => process.close(), PATIENCE_MS);
    };
    signal.addEventListener("abort", loseInterest);
    try {
      const reply = await guard.ask([...before, prefix], context, (question): Promise<Reply> => {
        const last = question.words.at(-1) ?? "";
        const words = [...question.words.slice(0, -1).map(inertWord), last && inertWord(last)];
        return process.ask({ ...question, words }, context.settings.suggest.generator_timeout_ms);
      });
      if (reply.isPartial && reply.isHeldBack) starved.add(command);
      const isHeldBack = reply.isHeldBack || starved.has(command);
      return await answerFrom({ ...reply, isHeldBack }, prefix, bridge, context);
    } finally {
      signal.removeEventListener("abort", loseInterest);
      clearTimeout(impatience);
    }
  }

  /** At a new prompt the shell gets the settings that changed, or starts again if more than those did. */
  private async caughtUp(bridge: Bridge, guard: Guard, context: AskContext): Promise<Running> {
    const { state, settings } = context;
    const mode = `${context.asked ?? false} ${settings.suggest.network}`;
    const last = this.running?.process.isAlive ? this.running : undefined;
    if (last?.state === state && last.mode === mode) return last;

    const { cwd, executable, completionPath, ownCompletions: own } = state;
    const launch = await guard.launch(context);
    const folders = shownFolders(completionPath, launch);
    // Scripts from a relative folder belong to one project, and stay loaded.
    const project = folders.every((folder) => folder.startsWith("/")) ? "" : cwd;
    const identity = JSON.stringify([launch, executable, folders, project, own?.file, own?.version]);
    const applied = shownSettings(bridge, own, launch);
    // A setting cannot be taken back.
    let process =
      last?.identity === identity && !last.applied.some(launch.isHidden) ? last.process : undefined;
    if (process) {
      const known = new Set(last?.applied);
      const changed = applied.filter((setting) => !known.has(setting));
      if (changed.length > 0) await process.apply(changed, settings.suggest.generator_timeout_ms);
    } else {
      this.running?.process.close();
      process = await startSecondShell(bridge, launch, context);
    }
    const starved = process === last?.process ? last.starved : new Set<string>();
    this.running = { process, identity, state, mode, applied, starved };
    return this.running;
  }
}
