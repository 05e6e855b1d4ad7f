import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { leftOutReporter } from "./test/support/left-out-reporter.js";

/** These drive the built product, most of them in real shells on a PTY. */
const BUILT = ["test/{shells,installed,cli,released,remote}/**/*.test.ts"];
/** These run again with a shell at the far end of `ghostline ssh`. */
const OVER_SSH = ["test/shells/{accept,keys,line,drawing,recent}.test.ts"];
/** These pack and install it. */
const PACKAGE = ["test/package/**/*.test.ts"];
/** A file that replaces a module needs a process of its own. The rest share one, and load the source once. */
const MOCKING = readdirSync(new URL("test", import.meta.url), { recursive: true })
  .map((name) => `test/${name}`)
  .filter((file) => /\.test\.tsx?$/.test(file))
  .filter((file) => readFileSync(new URL(file, import.meta.url), "utf8").includes("vi.mock("));

/** Projects do not extend the root, whose `maxWorkers` would then override the command line's. */
const EVERY_PROJECT = {
  isolate: false,
  setupFiles: ["test/support/real-timers.ts"],
  restoreMocks: true,
  unstubEnvs: true,
  experimental: { fsModuleCache: true },
  // Deadlines only end a hang. Speed is measured in bench/, never here.
  testTimeout: 120_000,
  hookTimeout: 120_000,
};
const FROM_SOURCE = {
  globalSetup: "test/support/pack-corpus.ts",
  setupFiles: [...EVERY_PROJECT.setupFiles, "test/support/bundles-from-source.ts"],
};

const project = (name, include, more) => ({ test: { ...EVERY_PROJECT, name, include, ...more } });

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.{ts,tsx}"], {
        ...FROM_SOURCE,
        exclude: [...BUILT, ...PACKAGE, ...MOCKING],
      }),
      project("unit-mocked", MOCKING, { ...FROM_SOURCE, exclude: [...BUILT, ...PACKAGE], isolate: true }),
      project("shells", BUILT),
      project("ssh", OVER_SSH, { provide: { overSsh: true } }),
      project("package", PACKAGE),
    ],
    reporters: ["default", leftOutReporter],
    experimental: EVERY_PROJECT.experimental,
    // A real-shell test spends about half of its time waiting.
    maxWorkers: 2 * availableParallelism(),
  },
});
