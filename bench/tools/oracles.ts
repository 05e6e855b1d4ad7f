// What each tool really takes, by its own completion script or protocol. None of this code is the product's.
import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";

/** For each path of subcommands, joined by spaces, the subcommands and options that may follow it. */
export type Truth = Map<string, string[]>;
export type Run = (argv: string[], env?: Record<string, string>) => string;
type Oracle = (tool: string, run: Run) => Truth;

export const runner =
  (cwd: string, base: Record<string, string>): Run =>
  ([program = "", ...args], env) =>
    spawnSync(program, args, { cwd, env: { ...base, ...env }, encoding: "utf8", maxBuffer: 1e8 }).stdout ??
    "";

const isName = (word: string): boolean => /^(--?)?[a-z\d][\w-]*$/i.test(word);

/** Follows the subcommands from the top. `help` only repeats them. */
function explore(wordsAt: (path: string[]) => string[], maxDepth = 3): Truth {
  const truth: Truth = new Map();
  const visit = (path: string[]): void => {
    const words = [...new Set(wordsAt(path))].filter(isName);
    truth.set(path.join(" "), words);
    if (path.length === maxDepth) return;
    for (const word of words) if (!word.startsWith("-") && word !== "help") visit([...path, word]);
  };
  visit([]);
  return truth;
}

/** The bash script that clap generates has a case for each subcommand, with its options. */
const clap =
  (...args: string[]): Oracle =>
  (tool, run) => {
    const script = run([tool, ...args]);
    const steps = [...script.matchAll(/^ +"?(\S*),(\S+?)"?\)\n +cmd="(\S+)"/gm)];
    const cases = new Map(
      Array.from(script.matchAll(/^ +(\S+)\)\n +opts="(.*)"/gm), ([, id, words]) => [id, words]),
    );
    return explore((path) => {
      const id = path.reduce(
        (from, word) => steps.find((step) => step[1] === from && step[2] === word)?.[3] ?? "",
        tool,
      );
      const subcommands = steps.filter((step) => step[1] === id).map((step) => step[2] as string);
      // Its list also holds the values of positional arguments.
      return (cases.get(id) ?? "")
        .split(" ")
        .filter((word) => word.startsWith("-") || subcommands.includes(word));
    });
  };

const firstColumn = (text: string): string[] => text.split("\n").map((line) => line.split("\t")[0] ?? "");

const cobra: Oracle = (tool, run) =>
  explore((path) => {
    const options = firstColumn(run([tool, "__complete", ...path, "-"]));
    // Only a node that the help calls a group is asked for words: another would look up values on its server.
    const isGroup = /^\S.*\bcommands\b.*$/im.test(run([tool, "help", ...path]).replace(/^.*[.,].*$/gm, ""));
    const rows = isGroup ? run([tool, "__complete", ...path, ""]).split("\n") : [];
    return [
      ...options.filter((word) => word.startsWith("-")),
      ...firstColumn(rows.filter((row) => row.includes("\t")).join("\n")),
    ];
  });

const fishOptions =
  (...args: string[]): Oracle =>
  (tool, run) => {
    const lines = run([tool, ...args]).match(/^complete .*/gm) ?? [];
    const options = lines.flatMap((line) =>
      Array.from(
        line.replace(/'.*?'/g, "").matchAll(/ -([sl]) (\S+)/g),
        ([, kind, name]) => (kind === "s" ? "-" : "--") + name,
      ),
    );
    return explore(() => options);
  };

/** clap's newer protocol, in which the program itself answers. */
const just: Oracle = (tool, run) =>
  explore(() =>
    firstColumn(run([tool, "--", tool, "--"], { JUST_COMPLETE: "fish" })).filter((word) =>
      word.startsWith("-"),
    ),
  );

/** mise prints its whole command line as a `usage` document, nested by indent. */
const mise: Oracle = (tool, run) => {
  const truth: Truth = new Map([["", []]]);
  let path: string[] = [];
  for (const [, indent = "", kind, names = ""] of run([tool, "usage"]).matchAll(
    /^( *)(cmd|flag) ("[^"]*"|\S+)/gm,
  )) {
    path = path.slice(0, indent.length / 4);
    truth.get(path.join(" "))?.push(...names.replaceAll('"', "").split(" ").filter(isName));
    if (kind === "cmd") truth.set([...path, names].join(" "), []);
    if (kind === "cmd") path.push(names);
  }
  return truth;
};

/** The bash script that ships with the toolchain has a variable for each subcommand. */
const cargo: Oracle = (_tool, run) => {
  const script = readFileSync(
    `${run(["rustc", "--print", "sysroot"]).trim()}/etc/bash_completion.d/cargo`,
    "utf8",
  );
  const variables = new Map(
    Array.from(script.matchAll(/local (opt_\w+)=["'](.*)["']/g), ([, name, value]) => [name, value]),
  );
  const expand = (name: string): string =>
    (variables.get(name) ?? "").replace(/\$(\w+)/g, (_, inner) => expand(inner));
  const subcommands = run(["cargo", "--list"]).match(/(?<=^ {4})\S+/gm) ?? [];
  return explore(
    ([word]) =>
      word
        ? expand(`opt__${word.replaceAll("-", "_")}`)
            .split(" ")
            .filter((name) => name.startsWith("-"))
        : [...expand("opt___nocmd").split(" "), ...subcommands],
    1,
  );
};

const pip: Oracle = (tool, run) => {
  const complete = (words: string[]): string[] =>
    run([tool], {
      PIP_AUTO_COMPLETE: "1",
      COMP_WORDS: [tool, ...words].join(" "),
      COMP_CWORD: String(words.length),
    }).split(/=?\s+/);
  return explore((path) => [...complete([...path, "--"]), ...(path.length === 0 ? complete([""]) : [])], 1);
};

/** npm's own list of commands, and the settings that each declares. */
const npm: Oracle = (_tool, run) => {
  const require = createRequire(realpathSync(run(["sh", "-c", "command -v npm"]).trim()));
  const { commands } = require("../lib/utils/cmd-list.js");
  const options = (name: string): string[] =>
    (require(`../lib/commands/${name}`).params ?? []).map((key: string) => `--${key}`);
  return explore(([name]) => (name ? options(name) : commands), 1);
};

const pnpm: Oracle = (tool, run) => {
  const complete = (words: string[]): string[] => {
    const line = [tool, ...words].join(" ");
    const env = {
      SHELL: "bash",
      COMP_LINE: line,
      COMP_POINT: String(line.length),
      COMP_CWORD: String(words.length),
    };
    return run([tool, "completion-server", "--", tool, ...words], env).split("\n");
  };
  return explore(
    (path) =>
      path.length === 0 ? complete([""]) : complete([...path, "--"]).filter((word) => word.startsWith("--")),
    1,
  );
};

export const ORACLES: Record<string, Oracle> = {
  uv: clap("generate-shell-completion", "bash"),
  ruff: clap("generate-shell-completion", "bash"),
  pixi: clap("completion", "--shell", "bash"),
  jj: clap("util", "completion", "bash"),
  deno: clap("completions", "bash"),
  rustup: clap("completions", "bash"),
  fd: clap("--gen-completions", "bash"),
  rg: fishOptions("--generate", "complete-fish"),
  just,
  mise,
  cargo,
  npm,
  pnpm,
  pip,
  gh: cobra,
  kubectl: cobra,
  helm: cobra,
  rclone: cobra,
  docker: cobra,
};
