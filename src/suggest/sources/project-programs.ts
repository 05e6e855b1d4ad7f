import { join } from "node:path";
import { manifestsAbove } from "../../generators/built-in/manifests.ts";
import { entriesOf, valueAt } from "../../generators/built-in/source.ts";
import { ancestors } from "../../machine/files.ts";
import { type Candidate, CandidateList, type Group, type Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import { GRACE_MS } from "../loads/loads.ts";
import { useTask } from "../loads/task.ts";
import { commandGroups, programsIn } from "./commands.ts";
import { fileGroups } from "./folders.ts";
import type { Source } from "./source.ts";

/** What a runner such as `npx` or `uv run` can start: the project's programs first. */
export const projectPrograms: Source = {
  name: "project programs",
  stage: "known",
  offer(slot, _earlier, context) {
    const programs = slot.role === "argument" && !slot.isOption ? slot.runs : undefined;
    if (!programs) return undefined;
    const { folders = [], scripts = {}, files, path } = programs;
    const { text } = slot.word;
    const judge: Judge = ({ kind, names: [name = ""] }) =>
      (kind === "folder" ? text !== "" : new RegExp(files as string).test(name)) ? undefined : "left out";
    const runnable = files ? fileGroups(slot, context, 0).map((group) => ({ ...group, judge })) : [];
    if (/^~|\//.test(text) && !text.startsWith("@"))
      return { groups: [...runnable, ...commandGroups(slot, context, 0)] };

    const lists = [
      ...Object.entries(scripts).map(([manifest, tables = []]) => useScripts(manifest, tables, context)),
      ...useFolders(folders, context).map((folder) => programsIn(folder, context)),
    ];
    // yarn's scripts come from its spec.
    const trait = slot.argument?.arg.isCommand
      ? "program after the command's own values"
      : "the project's own";
    const own = lists.flatMap((list): Group[] => (list ? [{ list, from: 0, trait }] : []));
    const onPath = path && text !== "" ? commandGroups(slot, context, 0, { programsOnly: true }) : [];
    const groups = [
      ...own,
      ...runnable,
      ...onPath.map((group): Group => ({ ...group, trait: "program after the command's own values" })),
    ];
    return { groups };
  },
};

/** The scripts or tasks in the nearest manifest of this name, each described by what it runs. */
function useScripts(manifest: string, tables: string[], context: Context): CandidateList | undefined {
  const { state, machine, id } = context.prompt;
  const step = (table: unknown, key: string): unknown[] =>
    key === "*" ? entriesOf(table).map(([, value]) => value) : [valueAt(table, key)];
  return useTask<CandidateList>(context, `scripts ${state.cwd} ${manifest} ${tables}`, {
    name: manifest,
    version: id,
    graceMs: GRACE_MS,
    async run() {
      const [nearest] = await manifestsAbove(machine, state.cwd, manifest);
      const found = tables.flatMap((path) =>
        path.split(".").reduce((within, key) => within.flatMap((table) => step(table, key)), [nearest?.data]),
      );
      return CandidateList.of(
        found.flatMap(entriesOf).map(([name, task]): Candidate => {
          const texts = [task, valueAt(task, "description"), valueAt(task, "cmd")];
          return {
            names: [name],
            kind: "argument",
            description: texts.find((text) => typeof text === "string"),
          };
        }),
      );
    },
  }).value;
}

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
