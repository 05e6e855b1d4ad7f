import { join } from "node:path";
import { ancestors } from "../../machine/files.ts";
import type { Context, Source } from "../context.ts";
import { GRACE_MS } from "../loads.ts";
import type { Group, Judge } from "../offer.ts";
import { commandGroups, programsIn } from "./commands.ts";
import { fileGroups } from "./folders.ts";

/** What a runner such as `npx` or `uv run` can start: the project's programs first. */
export const projectPrograms: Source = {
  name: "project programs",
  offer(place, context) {
    const programs = place.role === "argument" && !place.isOption ? place.runs : undefined;
    if (!programs) return [];
    const { folders = [], files, path } = programs;
    const { text } = place.word;
    const judge: Judge = ({ kind, names: [name = ""] }) =>
      (kind === "folder" ? text !== "" : new RegExp(files as string).test(name)) ? undefined : "left out";
    const scripts = files ? fileGroups(place, context, 0).map((group) => ({ ...group, judge })) : [];
    if (/^~|\//.test(text) && !text.startsWith("@")) return [...scripts, ...commandGroups(place, context, 0)];

    const own = useFolders(folders, context).flatMap((folder): Group[] => {
      const list = programsIn(folder, context);
      return list ? [{ list, from: 0, trait: "the project's own" }] : [];
    });
    const onPath = path && text !== "" ? commandGroups(place, context, 0, { programsOnly: true }) : [];
    return [
      ...own,
      ...scripts,
      ...onPath.map((group): Group => ({ ...group, trait: "program after the command's own values" })),
    ];
  },
};

/** Those of the folders that exist, from the shell's folder upwards. */
function useFolders(names: string[], { prompt, loads }: Context): string[] {
  const { state, machine, settings } = prompt;
  if (names.length === 0 || !settings.suggest.providers.commands) return [];
  // `/bin` is no project's.
  const roots = ancestors(state.cwd).slice(0, -1);
  const paths = names.flatMap((name) =>
    name.startsWith("~/")
      ? join(state.env.HOME ?? "/", name.slice(2))
      : roots.map((root) => join(root, name)),
  );
  const { value = [] } = loads.use<string[]>(`program folders ${state.cwd} ${names}`, {
    load: async () => {
      const found = await machine.stat(paths);
      return paths.filter((_, at) => found[at]?.kind === "folder");
    },
    version: prompt.id,
    graceMs: GRACE_MS,
    timeoutMs: settings.suggest.generator_timeout_ms,
  });
  return value;
}
