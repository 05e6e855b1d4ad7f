import type { Info } from "../../machine/machine.ts";
import type { Context } from "../context.ts";
import { GRACE_MS } from "./loads.ts";

export type PathKind = Info["kind"] | "missing";

const pathsAtPrompt = (): { kinds: Map<string, PathKind>; wanted: Set<string> } => ({
  kinds: new Map(),
  wanted: new Set(),
});

/** What is at a path, or undefined until that is known. All the paths that a pass asks about share one round trip. */
export function kindAt(path: string, { prompt, loads }: Context): PathKind | undefined {
  const { kinds, wanted } = prompt.once(pathsAtPrompt);
  if (kinds.has(path)) return kinds.get(path);
  wanted.add(path);
  loads.use("predicted paths", {
    version: `${prompt.id} ${kinds.size}`,
    graceMs: GRACE_MS,
    timeoutMs: prompt.settings.suggest.generator_timeout_ms,
    // A load starts after the pass, when all have been asked for.
    async load() {
      const paths = [...wanted].filter((each) => !kinds.has(each));
      const found = await prompt.machine.stat(paths);
      for (const [at, each] of paths.entries()) kinds.set(each, found[at]?.kind ?? "missing");
    },
  });
  return undefined;
}
