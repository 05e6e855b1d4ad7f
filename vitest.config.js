import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These drive the built product, most of them in real shells on a PTY. */
const BUILT = ["test/{shells,installed,cli,released,remote}/**/*.test.ts"];
/** These pack and install it. */
const PACKAGE = ["test/package/**/*.test.ts"];

const project = (name, include, exclude = []) => ({ extends: true, test: { name, include, exclude } });

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.{ts,tsx}"], [...BUILT, ...PACKAGE]),
      project("shells", BUILT),
      project("package", PACKAGE),
    ],
    // A real-shell test spends much of its time waiting, so no core is kept back.
    maxWorkers: availableParallelism(),
    // Deadlines only end a hang. Speed is measured in bench/, never here.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
