import { constants } from "node:os";
import { readText } from "../../../machine/disk.ts";
import { baseName } from "../../../shells/words.ts";
import { publicValue, variableNames } from "../../sources/variables.ts";
import { linesOf, type NativeSource } from "./source.ts";

/** macOS keeps people in its directory service, and only its daemons in these files. */
const accounts =
  (file: string, directoryNode: string): NativeSource =>
  async ({ run }) => {
    const text =
      process.platform === "darwin" ? await run(["dscl", ".", "-list", directoryNode]) : await readText(file);
    return linesOf(text)
      .filter((line) => /^[^_#+-]/.test(line))
      .map((line) => {
        const [name, , id] = line.split(":");
        // Ids from 1 to 999 belong to daemons.
        return { name, priority: /^[1-9]\d{0,2}$/.test(id ?? "") ? 51 : 55 };
      });
  };

export const users = accounts("/etc/passwd", "/Users");
export const groups = accounts("/etc/group", "/Groups");

/** For `user:group`. */
export const owners: NativeSource = (call) =>
  call.tokens.at(-1)?.includes(":") ? groups(call) : users(call);

export const processNames: NativeSource = async ({ run }) =>
  linesOf(await run(["ps", "-A", "-o", "comm="])).map((path) => ({
    name: path.startsWith("/") ? baseName(path) : path.trim(),
  }));

/** The person's own, newest first. */
export const processes: NativeSource = async ({ run }) =>
  Array.from((await run(["ps", "x", "-o", "pid=", "-o", "comm="])).matchAll(/^ *(\d+) +(.+)/gm))
    .filter(([, , program]) => program !== "ps")
    .map(([, pid, program = ""]) => ({ name: pid, displayName: `${pid} ${baseName(program)}` }))
    .reverse();

export const signals: NativeSource = async () =>
  Object.entries(constants.signals).map(([name, number]) => ({
    name: name.slice("SIG".length),
    description: `Signal ${number}`,
  }));

export const variables: NativeSource = async ({ state }) =>
  variableNames(state).map((name) => ({
    name,
    type: "variable",
    description: publicValue(name, state.env[name]),
  }));
