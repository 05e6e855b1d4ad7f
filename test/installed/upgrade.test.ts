// An upgrade replaces the package under open tabs, or puts the new one beside it.
import { mkdirSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import {
  ask,
  copyPackage,
  expectCompletion,
  install,
  installFromCopy,
  openTab,
  plainHome,
} from "../support/installed.ts";

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path);
}

test.each([
  ["pnpm", "global/5/.pnpm/ghostline@VERSION/node_modules/ghostline", "global/5/node_modules/ghostline"],
  ["Homebrew", "Cellar/ghostline/VERSION", "opt/ghostline"],
  ["a link of the person's own", "apps/ghostline-VERSION", "apps/current"],
])(
  "with %s, new tabs run the new version though the old one is still there",
  async (manager, versioned, lasting) => {
    const home = plainHome("zsh");
    const add = (version) => {
      const folder = join(home.root, versioned.replace("VERSION", version));
      const launcher = copyPackage(folder);
      link(folder, join(home.root, lasting));
      return launcher;
    };
    if (manager.includes("own")) link(join(home.root, lasting, "bin/ghostline"), join(home.bin, "ghostline"));
    install(home, "zsh", add("1.0.0"));
    add("1.1.0");
    const tab = await openTab(home, ["zsh"], { columns: 200 });
    expect(realpathSync(await ask(tab, "$_ghostline_root"))).toContain("1.1.0");
    await expectCompletion(tab);
  },
);

test("a package that has moved is found through the script that pnpm puts on PATH", async () => {
  const home = plainHome("zsh");
  rmSync(installFromCopy(home, "zsh"), { recursive: true });
  copyPackage(join(home.root, "store/f00d/ghostline"));
  home.stub(
    "ghostline",
    'basedir=$(dirname "$0")\nexec /bin/sh "$basedir/../store/f00d/ghostline/bin/ghostline" "$@"',
  );
  await expectCompletion(await openTab(home, ["zsh"]));
});
