// Programs that not every machine can have. A case that needs one is left out there, and the run's last line says so.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { TestRunner } from "vitest";
import { ROOT } from "./scratch.ts";

/** Ends the current test as left out. In `.ci/run` it fails instead. */
export function leaveOut(missing: string, remedy: string): never {
  const test = TestRunner.getCurrentTest();
  if (!test || process.env.TEST_EVERYTHING) throw new Error(`This needs ${missing}: ${remedy}`);
  test.meta.leftOut = { missing, remedy };
  return test.context.skip();
}

/** For a program that the machine may have in another version. */
const NAMES = {
  "shells/fish": "fish 4.6",
  "shells/elvish": "elvish 0.21",
  "older/nu": "nushell 0.111",
  "readline/bash": "bash with readline 8.3",
  "sweep/git": "the newest git",
  "conda/ssh": "OpenSSH 10",
  "cobra/yq": "Go's yq",
};

/** Where scripts/test-tools.sh links a program. The case is left out if that script could not get it. */
export function need(program: string, folder = "tools") {
  const path = join(ROOT, ".cache", folder, "bin", program);
  if (existsSync(path)) return path;
  return leaveOut(
    NAMES[`${folder}/${program}`] ?? (program || folder),
    "install micromamba, mamba or conda, and run npm test",
  );
}
