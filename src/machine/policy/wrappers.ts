// Commands that stand in front of another one, or take its text as an argument.
import { baseName, isAssignment } from "../../shells/words.ts";

export const SHELL = /^(ba|z|da|k|fi)?sh$/;
export const INTERPRETER = /^(python[\d.]*|node|ruby|perl|lua|osascript)$/;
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
