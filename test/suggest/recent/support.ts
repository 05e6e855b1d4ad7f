import { tab } from "../support.ts";

/** A tab in a repository with a few files, branches and scripts. */
export function inProject(state = {}) {
  const shell = tab({ builtins: ["cd", "echo", "false"], ...state });
  const { home } = shell;
  for (const file of ["README.md", "src/main.rs", "src/lib.rs", "docs/a.md", "log1", "tests/test_cart.py"])
    home.write(file);
  home.write("run.sh", "#!/bin/sh\n");
  home.write("package.json", '{ "scripts": { "typecheck": "", "deploy": "" } }');
  for (const name of ["npm", "apt", "apt-cache", "sudo", "vim", "code", "pytest", "top", "curl"])
    home.stub(name, "");
  home.gitRepository(["topic", "feature/cart"]);
  home.run("git", ["remote", "add", "origin", "."]);
  shell.prompt();
  return shell;
}

/** The line has run, and printed this. */
export function ran(shell, line, status, output = "") {
  shell.client.ran(line);
  shell.prompt({ status, output });
  return shell;
}
