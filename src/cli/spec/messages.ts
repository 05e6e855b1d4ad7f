import { projectSpecDirectory } from "../../specs/custom/directories.ts";
import { builtInNames, untrustedProjects } from "./places.ts";

/** A spec's names and a program's output are other people's text, so no control character is passed on. */
const plain = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, " ");

export const print = (text: string): void => void process.stdout.write(`${plain(text)}\n`);
/** Advice goes to standard error, so that standard output is only the result. */
export const advise = (text: string): void => void process.stderr.write(`${plain(text)}\n`);

export function adviseOfUntrustedProjects(): void {
  for (const project of untrustedProjects(process.env, process.cwd())) {
    advise(
      `The specs in ${projectSpecDirectory(project)} are not used until you run: ghostline trust ${project}`,
    );
  }
}

export function adviseOfNewSpec(
  name: string,
  { extend, project }: { extend?: boolean; project?: boolean },
): void {
  if (!extend && builtInNames().has(name)) {
    advise(`It replaces the built-in spec for ${name}. To add to that one instead, set "extend" to true.`);
  }
  if (project) {
    advise(
      "To share it, commit all of .ghostline/. Its .editor/ folder lets your teammates' editors check the spec.",
    );
    adviseOfUntrustedProjects();
  }
  advise(`Type "${name} " to try it. Each save is live at the next keystroke.`);
}
