import { isRecord } from "../../../base/collections.ts";
import { DEFAULT_SHELL } from "../../../shells/name.ts";
import { messageOf } from "../../../specs/custom/problem.ts";
import type { Field } from "./shape.ts";

export interface Failure {
  error?: unknown;
  message: string;
  warning?: boolean;
}

/** Calls one of a spec's functions as the engine would. No program runs: each seems to print nothing. */
export async function tryCallback(
  { value, key, parent }: Field,
  command: string,
): Promise<Failure | undefined> {
  let sawOutput = key === "postProcess";
  const execute: Fig.ExecuteCommandFunction = async () => {
    sawOutput = true;
    return { stdout: "", stderr: "", status: 0 };
  };
  const tokens = [command, ""];
  const context: Fig.GeneratorContext = {
    currentWorkingDirectory: process.cwd(),
    environmentVariables: process.env as Record<string, string>,
    currentProcess: DEFAULT_SHELL,
    sshPrefix: "",
    searchTerm: "",
  };
  const parameters: Record<string, unknown[]> = {
    script: [tokens],
    postProcess: ["", tokens],
    custom: [tokens, execute, context],
    generateSpec: [tokens, execute],
    generateSpecCacheKey: [{ tokens }],
    loadSpec: [command, execute],
    alias: [command, execute],
    trigger: ["a", ""],
    getQueryTerm: ["a"],
    filterTemplateSuggestions: [[]],
  };
  try {
    const result: unknown = await Reflect.apply(
      value as () => unknown,
      parent?.value,
      parameters[String(key)] ?? [],
    );
    if (key === "script" && typeof result === "string" && result !== "") {
      return { message: "returns one string, but is run with no shell. Return a list of words" };
    }
    if ((key === "custom" || key === "postProcess") && result && !Array.isArray(result)) {
      return { message: "does not return a list. Return [{ name: … }, …]" };
    }
    return undefined;
  } catch (error) {
    const kind = isRecord(error) ? error.name : undefined;
    // Fig's way to say that a word is no alias.
    if (key === "alias" && kind === "Error") return undefined;
    // This is how sound code fails on output or words that it did not expect.
    if (
      (sawOutput && kind === "SyntaxError") ||
      (kind === "TypeError" && (sawOutput || key !== "generateSpec") && isAboutAbsentValue(error))
    ) {
      return undefined;
    }
    if (!sawOutput || kind === "ReferenceError")
      return { error, message: `throws "${messageOf(error)}". Correct the function` };
    const message = `throws "${messageOf(error)}" when its program prints nothing. Return an empty list then`;
    return { error, message, warning: true };
  }
}

const isAboutAbsentValue = (error: unknown): boolean =>
  /undefined|null|is not iterable/.test(messageOf(error));
