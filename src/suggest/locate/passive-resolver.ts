import { builtInSpec } from "../../specs/corpus/builtin.ts";
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { type Eventually, PENDING, type SpecResolver } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";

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

/** Finds the built-in specs for a line that is only guessed, and runs none of their code. */
export const passiveResolver = (context: Context, ownUtility: string | undefined): SpecResolver => ({
  named: (name) => (name === ownUtility ? undefined : specOf(name, context)),
  // Some parts weigh megabytes, which a guess is not worth.
  loaded: () => undefined,
  generated: (node) => node,
  alias: () => undefined,
  isDisabled: () => false,
});
