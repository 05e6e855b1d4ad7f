import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These drive the built product, most of them in real shells on a PTY. */
const BUILT = ["test/{shells,installed,cli,released,remote}/**/*.test.ts"];
/** These run again with each shell at the far end of `ghostline ssh`. */
const OVER_SSH = ["test/shells/{accept,keys,line,drawing}.test.ts"];
/** These pack and install it. */
const PACKAGE = ["test/package/**/*.test.ts"];

const project = (name, include, more) => ({ extends: true, test: { name, include, ...more } });

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.{ts,tsx}"], {
        exclude: [...BUILT, ...PACKAGE],
        globalSetup: "test/support/pack-corpus.ts",
        setupFiles: "test/support/bundles-from-source.ts",
      }),
      project("shells", BUILT),
      project("ssh", OVER_SSH, { provide: { overSsh: true } }),
      project("package", PACKAGE),
    ],
    // A real-shell test spends much of its time waiting, so no core is kept back.
    maxWorkers: availableParallelism(),
    // Deadlines only end a hang. Speed is measured in bench/, never here.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
