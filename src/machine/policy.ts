import { delimiter, dirname, isAbsolute } from "node:path";
import { homeDirectory } from "../base/paths.ts";
import { parseLine } from "../shells/language.ts";
import type { ShellState } from "../shells/state.ts";
import { baseName, isAssignment } from "../shells/words.ts";
import { isInside } from "./trust.ts";

/** Why a command is more than harmless. */
export type Risk =
  | "clipboard"
  | "network"
  /** Harmless, but `suggest.providers.git` turns it off. */
  | "git"
  /** It runs code that the project supplies. */
  | "project"
  /** It does so only where the project overrides the Rust toolchain or Cargo's config. */
  | "rust-overrides"
  /** It runs the filters of the repository's own git config. */
  | "git-filters";

const oneOf = (names: string): RegExp => new RegExp(`^(${names.trim().split(/\s+/).join("|")})( |$)`);

/** Each is matched against a program's name and those of its arguments that are not options. */
const RULES: [Risk, RegExp][] = [
  ["clipboard", oneOf("pbpaste xclip xsel wl-paste termux-clipboard-get")],
  [
    "network",
    oneOf(`curl wget https? xh aria2c nc ncat telnet ftp ping dig nslookup whois ssh scp sftp
      youtube-dl yt-dlp svtplay-dl npx pnpx bunx uvx softwareupdate`),
  ],
  [
    "network",
    /^(docker|podman|gem|conda|mamba|brew|cargo|pip3?|helm|ipatool|dotnet \w+|snap) (search|index)\b/,
  ],
  ["network", /^(npm|pnpm|yarn|bun) (search|view|info|show|outdated|dlx)\b/],
  [
    "network",
    /^(\S+ (list-remote|ls-remote|list-all)|asdf list all|flutter channel|n lsr|fvm releases|multipass find|xcodes list)\b/,
  ],
  ["network", /^(deno (doc|info|run)|fig _ request|gibo|git (fetch|pull|clone|remote (show|update)))\b/],
  [
    "project",
    oneOf(`g?make rake rails ant mix composer drush phpunit nx ng lerna hexo bundle rubocop sake task yarn pnpm
      gradle mvn sbt bazel npx pnpx bunx terraform terragrunt pulumi meteor vr kool fin xcodebuild scarb oxlint
      ansible(-\\w+)? kamal cordova amplify yo vagrant grunt gulp tox nox invoke fab pytest fastlane Rscript php source \\.`),
  ],
  [
    "project",
    /^((uv|poetry|pipenv|npm|bun|deno|go|cargo) (run|run-script|exec|task|test|build)|direnv exec)\b/,
  ],
  ["git", oneOf("git")],
  ["rust-overrides", oneOf("cargo rustc rustup")],
  ["git-filters", /^git (.* )?(status|diff(-\w+)?|ls-files|show|blame|grep|describe)( |$)/],
];

const SHELL = /^(ba|z|da|k|fi)?sh$/;
const INTERPRETER = /^(python[\d.]*|node|ruby|perl|lua|osascript)$/;
/** Each wrapper, with its options that take the next word. */
const WRAPPERS = new Map(
  Object.entries({
    env: "uCP",
    sudo: "ugDp",
    doas: "uC",
    timeout: "sk",
    xargs: "IEdaJ",
    stdbuf: "ioe",
    time: "fo",
    exec: "a",
    command: "",
    builtin: "",
    nohup: "",
    nice: "",
    setsid: "",
  }),
);
/** Shells inside shells. The corpus goes two deep. */
const MAX_DEPTH = 4;

/** The command behind `sudo`, `env` and the like. */
export function unwrap(argv: readonly string[]): readonly string[] {
  let at = 0;
  while (WRAPPERS.has(baseName(argv[at] ?? ""))) {
    // `command -v` only looks the name up.
    if (argv[at] === "command" && argv[at + 1] === "-v") return [];
    const withValue = new RegExp(`^-[${WRAPPERS.get(baseName(argv[at++] as string))}]$`);
    while (/^[-\d]/.test(argv[at] ?? "") || isAssignment(argv[at] ?? ""))
      at += withValue.test(argv[at] as string) ? 2 : 1;
  }
  return argv.slice(at);
}

/** The program text that a shell or an interpreter is given on its command line. */
export function inlineCode(argv: readonly string[]): string | undefined {
  const [program = "", ...args] = unwrap(argv);
  const name = baseName(program);
  if (name === "eval") return args.join(" ");
  const flag = SHELL.test(name) ? /^(-[a-z]*c[a-z]*|--command)$/ : /^(-[a-z]*[cep]|--eval)$/;
  const at = SHELL.test(name) || INTERPRETER.test(name) ? args.findIndex((arg) => flag.test(arg)) : -1;
  return at < 0 ? undefined : args.slice(at + 1).find((arg) => !/^-[-\w]*$/.test(arg));
}

/** Whether a file is the project's own. Those in a folder on PATH are the person's choice. */
function isProjectFile(path: string, { cwd, env }: ShellState): boolean {
  if (/^(~|\$HOME)\//.test(path)) return false;
  if (!isAbsolute(path)) return true;
  if (isInside(homeDirectory(env), cwd) || env.PATH?.split(delimiter).includes(dirname(path))) return false;
  return isInside(path, cwd) || path.includes("/node_modules/.bin/");
}

/** Everything that speaks against running a command, looking inside wrappers and shell scripts. */
export function risksOf(argv: readonly string[], state: ShellState, depth = 0): Set<Risk> {
  const [program, ...args] = unwrap(argv);
  const risks = new Set<Risk>();
  if (program === undefined) return risks;
  const name = baseName(program);
  const operands = args.filter((arg) => !arg.startsWith("-"));
  const summary = [name, ...operands].join(" ");
  // A word after an option may be its value, as in `git -C dir fetch`, so both readings are tried.
  const withoutValues = [
    name,
    ...args.filter((arg, at) => !arg.startsWith("-") && !args[at - 1]?.startsWith("-")),
  ].join(" ");
  for (const [risk, pattern] of RULES)
    if (pattern.test(summary) || pattern.test(withoutValues)) risks.add(risk);
  if (program.includes("/") && isProjectFile(program, state)) risks.add("project");
  // Resolving dependencies writes Cargo.lock.
  if (summary.startsWith("cargo metadata") && !args.includes("--no-deps")) risks.add("project");

  const code = inlineCode(argv);
  if (code !== undefined && !INTERPRETER.test(name)) {
    const { commands, cursor } = parseLine(`${code}\n`, name === "fish" ? "fish" : "bash");
    if (depth >= MAX_DEPTH) risks.add("project").add("network");
    for (const words of depth < MAX_DEPTH ? [...commands, cursor?.words ?? []] : []) {
      const inner = words.map((word) => word.text);
      for (const risk of risksOf(inner, state, depth + 1)) risks.add(risk);
    }
  } else if (SHELL.test(name) || INTERPRETER.test(name)) {
    // Python imports from the current folder for both -c and -m.
    const runsFile = code === undefined && operands[0] !== undefined && isProjectFile(operands[0], state);
    if (runsFile || (code !== undefined && name.startsWith("python"))) risks.add("project");
  }
  return risks;
}
