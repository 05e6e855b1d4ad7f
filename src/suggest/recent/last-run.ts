import type { Entry } from "../../history/entry.ts";
import type { Context } from "../context.ts";
import { useCounts } from "../loads/history.ts";

/** The line that has just run in this tab. */
export interface LastRun {
  entry: Entry;
  status: number;
  /** The end of what it printed. This is other people's text, and must never be taken for a command. */
  output: string;
}

/** Undefined for a private line, and until the shell's history has shown that the line is not one. */
export function useLastRun(context: Context): LastRun | undefined {
  const { state, services } = context.prompt;
  useCounts(context);
  const { last } = services.history.log;
  if (!last || services.history.reading) return undefined;
  return {
    entry: services.history.entry(last.text, state.shell),
    status: last.status ?? 0,
    output: state.output ?? "",
  };
}
