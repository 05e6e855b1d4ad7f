import type { Group } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import { GRACE_MS } from "../../loads/loads.ts";
import type { Slot } from "../../locate/slot.ts";
import type { ShellTab } from "../source.ts";

/** The variables whose value is a folder. */
function useFolderVariables({ prompt, loads }: Context): Set<string> | undefined {
  const { env, pathVariables = [] } = prompt.state;
  return loads.use<Set<string>>(`folder variables ${prompt.id}`, {
    async load() {
      const paths = [...Object.entries(env), ...pathVariables].filter(([, value]) => /^\/[^:]*$/.test(value));
      const found = await prompt.machine.stat(paths.map(([, value]) => value));
      return new Set(paths.filter((_, at) => found[at]?.kind === "folder").map(([name]) => name));
    },
    forPrompt: true,
    graceMs: GRACE_MS,
    timeoutMs: prompt.settings.suggest.generator_timeout_ms,
  }).value;
}

/** A shell's Tab ends `$NAME` with a slash if it holds a folder, and otherwise with a space. */
export function variableEnding(
  { word, line }: Slot,
  earlier: readonly Group[],
  context: Context,
): ShellTab | undefined {
  const typedName = word.variables.at(-1)?.name ?? "";
  const isKnown = earlier.some(({ list }) => list.keys.some((name) => name.startsWith(typedName)));
  if (!isKnown || line.after !== "") return undefined;
  const folders = useFolderVariables(context);
  if (!folders) return { kind: "live" };
  const otherwise = word.origins.at(-1)?.quote ? "" : " ";
  return {
    kind: "reaches",
    admits: () => true,
    amend: (_word, candidate) => ({
      ...candidate,
      suffix: (candidate.suffix ?? "") + (folders.has(candidate.names[0] ?? "") ? "/" : otherwise),
    }),
  };
}
