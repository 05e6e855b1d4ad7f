/**
 * The subcommands and options of one node in the bash completion script that clap generates. It is read as text.
 * Unlike the help, it has the hidden ones, such as `uv sync --dev`.
 */
export function namesInScript(script: string, commandPath: string[]): string[] {
  // The script first finds the node's id, in steps of `parent,word) cmd="child"`, and then has a case for each id.
  const steps = new Map(
    Array.from(script.matchAll(/^ +(\S+,\S+)\)\n +cmd="(\S+)"/gm), ([, step, child]) => [step, child]),
  );
  const id = commandPath.slice(1).reduce((parent, word) => steps.get(`${parent},${word}`), commandPath[0]);
  const words =
    [...script.matchAll(/^ +(\S+)\)\n +opts="(.*)"/gm)].find((found) => found[1] === id)?.[2] ?? "";
  return words.split(" ").filter((word) => /^--?\w[\w-]*$/.test(word) || steps.has(`${id},${word}`));
}
