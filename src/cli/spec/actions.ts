import { existsSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { counted } from "../../base/text.ts";
import {
  isDirectory,
  listSpecFiles,
  ownSpecDirectory,
  projectSpecDirectory,
  SPEC_EXTENSIONS,
} from "../../specs/custom/directories.ts";
import { describeSpecProblem } from "../../specs/custom/problem.ts";
import { knownTool } from "../../specs/learn/tools.ts";
import { checkCustomSpecs, checkSpecFiles } from "./check.ts";
import { formatJson, refuseToOverwrite, SCHEMA_FILE, writeSpec } from "./files.ts";
import { programRunner } from "./learn/run.ts";
import { learnSpec } from "./learn/to-spec.ts";
import { describeSpecSources, listSpecSources } from "./list.ts";
import { builtInNames, specPlaces, untrustedProjects } from "./places.ts";
import { type SpecFormat, scaffold } from "./scaffold.ts";

const print = (line: string): void => void process.stdout.write(`${line}\n`);
/** Advice goes to standard error, so that standard output is only the result. */
const advise = (line: string): void => void process.stderr.write(`${line.replace(/\p{Cc}/gu, " ")}\n`);

function destination(project: boolean | undefined): string {
  return project ? projectSpecDirectory(process.cwd()) : ownSpecDirectory(process.env);
}

function adviseOfUntrustedProjects(): void {
  for (const project of untrustedProjects(process.env, process.cwd())) {
    advise(
      `The specs in ${projectSpecDirectory(project)} are not used until you run: ghostline trust ${project}`,
    );
  }
}

function adviseOfNewSpec(name: string, { extend, project }: { extend?: boolean; project?: boolean }): void {
  if (!extend && builtInNames().has(name)) {
    advise(`It replaces the built-in spec for ${name}. To add to that one instead, set "extend" to true.`);
  }
  if (project) adviseOfUntrustedProjects();
  advise(`Type "${name} " to try it. Each save is live at the next keystroke.`);
}

export function create(
  name: string,
  options: { format: SpecFormat; extend?: boolean; project?: boolean },
): void {
  const directory = destination(options.project);
  refuseToOverwrite(directory, name);
  print(
    writeSpec(
      directory,
      `${name}.${options.format}`,
      scaffold(name, options.format, options.extend === true),
    ),
  );
  adviseOfNewSpec(name, options);
}

function filesAt(path: string): string[] {
  const file = resolve(path);
  if (isDirectory(file)) {
    const project = projectSpecDirectory(file);
    return listSpecFiles([isDirectory(project) ? project : file]).map((spec) => spec.file);
  }
  if (existsSync(file) && !SPEC_EXTENSIONS.includes(extname(file))) {
    throw new Error(`${path} is not a spec: its name must end in .json, .js or .ts`);
  }
  return [file];
}

export async function check(paths: string[]): Promise<void> {
  const given = paths.flatMap(filesAt);
  const { files, problems } =
    paths.length > 0
      ? { files: given, problems: await checkSpecFiles(given) }
      : await checkCustomSpecs(process.env, process.cwd());
  for (const problem of problems) print(describeSpecProblem(problem));
  const errors = problems.filter(({ warning }) => !warning).length;
  const warnings = problems.length - errors;
  const verdict = `${errors > 0 ? counted(errors, "problem") : "no problems"}${warnings > 0 ? `, ${counted(warnings, "warning")}` : ""}`;
  print(
    files.length > 0
      ? `Checked ${counted(files.length, "spec")}: ${verdict}`
      : "No custom specs. Start one with: ghostline spec new NAME",
  );
  if (paths.length === 0) adviseOfUntrustedProjects();
  if (errors > 0) process.exitCode = 1;
}

export async function list(names: string[], { json }: { json?: boolean }): Promise<void> {
  const specs = await listSpecSources(specPlaces(process.env, process.cwd()), names);
  if (json) print(JSON.stringify({ specs }));
  else if (specs.length > 0) print(describeSpecSources(specs));
  adviseOfUntrustedProjects();
  for (const name of names.filter((wanted) => !specs.some((spec) => spec.name === wanted))) {
    advise(
      `${name} has no spec, so its completions come from the shell or its man page. Make one with: ghostline spec learn ${name}`,
    );
    process.exitCode = 1;
  }
}

export async function learn(
  program: string,
  options: { depth: number; stdout?: boolean; project?: boolean },
): Promise<void> {
  const name = basename(program);
  const directory = destination(options.project);
  if (!options.stdout) refuseToOverwrite(directory, name);
  const describe = programRunner(program, process.env);
  const tool = { style: "help" as const, ...knownTool(name), name, file: program };
  const { spec, warnings } = await learnSpec(tool, options.depth, describe);
  for (const warning of warnings) advise(`warning: ${warning}`);
  if (options.stdout) return print(formatJson(spec));
  print(writeSpec(directory, `${name}.json`, `${formatJson({ $schema: SCHEMA_FILE, ...spec })}\n`));
  advise(
    `Learned ${counted(spec.subcommands?.length ?? 0, "subcommand")} and ${counted(spec.options?.length ?? 0, "option")} of ${name}.`,
  );
  adviseOfNewSpec(name, options);
}
