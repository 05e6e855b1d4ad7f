import { existsSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { isDirectory } from "../../base/directory.ts";
import { counted } from "../../base/text.ts";
import {
  listSpecFiles,
  projectSpecDirectory,
  SPEC_EXTENSIONS,
  specFilesIn,
} from "../../specs/custom/directories.ts";
import { describeSpecProblem } from "../../specs/custom/problem.ts";
import { checkCustomSpecs, checkSpecFiles } from "./checker/run.ts";
import { TEST_SUFFIX, writeShared, writeSpec } from "./files.ts";
import { describeSpecSources, listSpecSources } from "./list.ts";
import { advise, adviseOfNewSpec, adviseOfUntrustedProjects, print } from "./messages.ts";
import { destination, specPlaces, untrustedProjects } from "./places.ts";
import { firstCase, type SpecFormat, scaffold } from "./scaffold.ts";

export function create(
  name: string,
  options: { format: SpecFormat; extend?: boolean; project?: boolean },
): void {
  const directory = destination(options.project);
  const file = join(directory, `${name}.${options.format}`);
  const [existing] = specFilesIn(directory, name);
  // Code comes before JSON in one folder, so it can extend a learnt spec there.
  const isOverJson = existing?.endsWith(".json") && options.format !== "json";
  if (existing && !(isOverJson && options.extend))
    throw new Error(
      `${existing} exists. Edit it, or ${isOverJson ? "add to it with --extend" : "move it away first"}`,
    );
  print(writeSpec(directory, basename(file), scaffold(name, options.format, options.extend === true)));
  const tests = join(directory, name + TEST_SUFFIX);
  if (!existsSync(tests)) {
    writeShared(tests, firstCase(name, options.format));
    advise(`Its first test is in ${tests}. Run it with: ghostline spec test`);
  }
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
  const given = paths.flatMap(filesAt).filter((file) => !file.endsWith(TEST_SUFFIX));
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
  if (files.length > 0 && errors === 0)
    advise("No program was run. To try the generators, use: ghostline spec test");
  if (paths.length === 0) adviseOfUntrustedProjects();
  if (errors > 0) process.exitCode = 1;
}

export async function list(names: string[], { json }: { json?: boolean }): Promise<void> {
  const specs = await listSpecSources(specPlaces(process.env, process.cwd()), names);
  if (json) print(JSON.stringify({ specs }));
  else if (specs.length > 0) print(describeSpecSources(specs));
  adviseOfUntrustedProjects();
  const waiting = untrustedProjects(process.env, process.cwd()).map(projectSpecDirectory);
  for (const name of names.filter((wanted) => !specs.some((spec) => spec.name === wanted))) {
    if (!waiting.some((directory) => specFilesIn(directory, name).length > 0))
      advise(
        `${name} has no spec, so its completions come from the shell or its man page. Make one with: ghostline spec learn ${name}`,
      );
    process.exitCode = 1;
  }
}
