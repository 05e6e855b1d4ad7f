import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { madeUpLines } from "../made-up-lines.mjs";

/** @import { Contender } from "./contenders.mjs" */

const LINES = 3000;

/** @param {(contender: Contender) => Promise<number[]>} run @returns {typeof run} */
export const withHistory = (run) => async (contender) => {
  const { shell, place } = contender;
  const file = join(place.cwd, shell === "fish" ? ".local/share/fish/fish_history" : `.${shell}_history`);
  const entries = madeUpLines(LINES).map((line, at) =>
    shell === "fish" ? `- cmd: ${line}\n  when: ${1_700_000_000 + at}\n` : `${line}\n`,
  );
  writeFileSync(file, entries.join(""));
  try {
    return await run(contender);
  } finally {
    rmSync(file);
  }
};
