// What the product loads late from dist/, the unit tests compile from the source when it is first asked for.
import { createRequire } from "node:module";
import { join } from "node:path";
import { vi } from "vitest";
import { CACHED } from "../../scripts/build/bundles.mjs";
import { CUSTOM } from "../../scripts/build/custom-specs.mjs";

vi.mock("../../src/base/bundle.ts", async (importOriginal) => {
  const require = createRequire(import.meta.url);
  const loaded = new Map();
  const replaced = {
    ...(await importOriginal()),
    loadBundle(name: string) {
      if (!loaded.has(name)) loaded.set(name, compile(CACHED[name] ?? CUSTOM[name.replace("custom/", "")]));
      return loaded.get(name);
    },
  };
  function compile(entry: string) {
    const options = { bundle: true, write: false, platform: "node", mainFields: ["module", "main"] };
    const external = ["*/base/bundle.ts"];
    const [{ text }] = require("esbuild").buildSync({
      ...options,
      external,
      entryPoints: [entry],
    }).outputFiles;
    const module = { exports: {} };
    const requireInside = (path) => (path.endsWith("/bundle.ts") ? replaced : require(path));
    new Function("module", "exports", "require", "__dirname", text)(
      module,
      module.exports,
      requireInside,
      join(import.meta.dirname, ".."),
    );
    return module.exports;
  }
  return replaced;
});
