import type { Environment } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { projectSpecDirectory } from "../../specs/custom/directories.ts";
import { describeSpecProblem, type SpecProblem } from "../../specs/custom/problem.ts";
import { checkCustomSpecs } from "../spec/checker/run.ts";
import { untrustedProjects } from "../spec/places.ts";
import { type Finding, failure, fine, warning } from "./finding.ts";

// The doctor gives an overview. `spec check` has the rest.
const MAX_EVIDENCE = 3;

/** A problem's message may quote the spec, so it is only evidence. */
function findingFor(file: string, problems: SpecProblem[]): Finding {
  const errors = problems.filter((problem) => !problem.warning);
  const [report, shown, noun] =
    errors.length > 0 ? [failure, errors, "problem"] : [warning, problems, "warning"];
  const evidence = shown.slice(0, MAX_EVIDENCE).map(describeSpecProblem);
  const fix = "Correct the file. `ghostline spec check` lists each problem with its fix";
  return report("specs", `${file} has ${counted(shown.length, noun)}`, fix, evidence);
}

/** What the doctor says of the custom specs that apply in `cwd`: a finding for each file with a fault. */
export async function specFindings(env: Environment, cwd: string): Promise<Finding[]> {
  const { files, problems } = await checkCustomSpecs(env, cwd);
  const faulty = [...new Set(problems.map(({ file }) => file))].map((file) =>
    findingFor(
      file,
      problems.filter((problem) => problem.file === file),
    ),
  );
  const summary =
    files.length > 0 ? `${counted(files.length, "custom spec")}, no problems` : "no custom specs";
  const unused = untrustedProjects(env, cwd).map((project) =>
    warning(
      "specs",
      `the specs in ${projectSpecDirectory(project)} are not used`,
      `If you trust that project, run: ghostline trust ${project}`,
    ),
  );
  return [...(faulty.length > 0 ? faulty : [fine("specs", summary)]), ...unused];
}
