import { HeldBack } from "../machine/executor.ts";
import { messageOf } from "../specs/custom/problem.ts";
import type { Context } from "./context.ts";
import type { Load, LoadContext, LoadOptions } from "./loads.ts";
import { OfferList } from "./offer.ts";

/** What a task did, for `complete --explain` and for the notice. */
export interface Trace {
  commands: string[];
  ms: number;
  /** Noted apart from the result, as a spec may catch it. */
  problem?: unknown;
}

interface Traced<T> {
  result: T | undefined;
  trace: Trace;
}

export interface TaskOptions<T> extends Omit<LoadOptions<T>, "load" | "timeoutMs"> {
  name: string;
  timeoutMs?: number;
  run(context: Omit<LoadContext<T>, "previous">, trace: Trace): Promise<T>;
}

/** A load that runs a spec's code or a program. It starts after the static results have gone out. */
export function useTask<T>({ prompt, loads, notes }: Context, key: string, options: TaskOptions<T>): Load<T> {
  const timeoutMs = options.timeoutMs ?? prompt.settings.suggest.generator_timeout_ms;
  const isRepeat = loads.isUsed(key);
  const stopped = prompt.once(stoppedTraces);
  const { value, pending, error } = loads.use<Traced<T>>(key, {
    ...options,
    timeoutMs,
    async load({ signal, interim, allow }) {
      await loads.answered();
      signal.throwIfAborted();
      const trace: Trace = { commands: [], ms: 0 };
      // A timeout drops the value, but the commands that led to it still explain it.
      signal.addEventListener("abort", () => stopped.set(key, { ...trace, ms: timeoutMs }));
      const startedAt = Date.now();
      const context = { signal, allow, interim: (result: T) => interim({ result, trace }) };
      const result = await options.run(context, trace).catch((thrown: unknown) => {
        trace.problem ??= thrown;
        return undefined;
      });
      trace.ms = Date.now() - startedAt;
      return { result, trace };
    },
  });
  const trace = value?.trace ?? (error === undefined ? undefined : stopped.get(key));
  const problem = error ?? trace?.problem;
  if (problem instanceof HeldBack && problem.notice) notes.notices.push(problem.notice);
  // A source may use a task twice in one pass.
  const { sources } = notes.explanation;
  if (!isRepeat)
    sources.push({
      name: options.name,
      commands: trace?.commands ?? [],
      ms: trace?.ms ?? 0,
      results: countOf(value?.result),
      error: problem === undefined ? undefined : messageOf(problem),
    });
  return { value: value?.result, pending, error: problem };
}

const stoppedTraces = (): Map<string, Trace> => new Map();

function countOf(result: unknown): number | undefined {
  return result instanceof OfferList ? result.keys.length : Array.isArray(result) ? result.length : undefined;
}
