import { tab } from "../support.ts";

/** A tab whose history file holds these lines, and whose HOME these files. */
export function after(lines, files = []) {
  const shell = tab({ builtins: ["cd", "echo", "export"] });
  for (const file of files) shell.home.write(file);
  for (const program of [
    "deploy",
    "ping",
    "ssh",
    "vim",
    "kubectl",
    "mysql",
    "curl",
    "npm",
    "make",
    "npx",
    "rsync",
    "psql",
    "sudo",
    "reboot",
    "terraform",
  ])
    shell.home.stub(program, "");
  shell.home.write(".bash_history", `${lines.join("\n")}\n`);
  shell.prompt();
  return shell;
}

/** The line after Right. */
export async function grey(shell, line, options = {}) {
  const { prediction } = await shell.ask(line, { predictOnly: line === "", ...options });
  return prediction && line + prediction;
}

/** Runs a line in the tab. The shell does not write it to the file yet. */
export function run(shell, line, state = {}) {
  shell.client.ran(line);
  shell.prompt({ status: 0, ...state });
}

export const times = (count, ...lines) => Array.from({ length: count }, () => lines).flat();
export const everything = async (shell, line, options = {}) => JSON.stringify(await shell.ask(line, options));
