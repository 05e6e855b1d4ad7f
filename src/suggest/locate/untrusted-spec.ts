import { ancestors } from "../../machine/files.ts";
import { projectSpecDirectory, specFilesIn } from "../../specs/custom/directories.ts";
import type { Context } from "../context.ts";
import { GRACE_MS } from "../loads/loads.ts";

/** Tells someone who has cloned a project that it has a spec for this command. Only its file's name is looked at. */
export function noticeUntrustedSpec(name: string, { prompt, loads, notes }: Context): void {
  const { machine, state, executor, settings } = prompt;
  if (machine.host !== "") return;
  const { value: projects } = loads.use<string[]>("projects with specs", {
    version: prompt.id,
    graceMs: GRACE_MS,
    timeoutMs: settings.suggest.generator_timeout_ms,
    async load() {
      const folders = ancestors(state.cwd);
      const found = await machine.stat(folders.map(projectSpecDirectory));
      return folders.filter((folder, at) => found[at] && !executor.isTrusted(folder));
    },
  });
  const project = projects?.find((folder) => specFilesIn(projectSpecDirectory(folder), name).length > 0);
  if (project)
    notes.notices.push(
      `To use this project's spec, run \`ghostline trust\`${project === state.cwd ? "" : ` in ${project}`}`,
    );
}
