import { baseName } from "../../shells/words.ts";
import { unwrap } from "../../shells/wrappers.ts";

export const SHELL = /^(ba|z|da|k|fi)?sh$/;
export const INTERPRETER = /^(python[\d.]*|node|ruby|perl|lua|osascript)$/;

/** The program text that a shell or an interpreter is given on its command line. */
export function inlineCode(argv: readonly string[]): string | undefined {
  const [program = "", ...args] = unwrap(argv);
  const name = baseName(program);
  if (name === "eval") return args.join(" ");
  const flag = SHELL.test(name) ? /^(-[a-z]*c[a-z]*|--command)$/ : /^(-[a-z]*[cep]|--eval)$/;
  const at = SHELL.test(name) || INTERPRETER.test(name) ? args.findIndex((arg) => flag.test(arg)) : -1;
  return at < 0 ? undefined : args.slice(at + 1).find((arg) => !/^-[-\w]*$/.test(arg));
}
