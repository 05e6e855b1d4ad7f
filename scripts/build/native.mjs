// node-pty's prebuilt binaries, so that installing needs no compiler.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, renameSync } from "node:fs";

const PREBUILDS = "node_modules/node-pty/prebuilds";

export default function copyNativeModules() {
  for (const system of readdirSync(PREBUILDS).filter((name) => /^(linux|darwin)-/.test(name))) {
    mkdirSync(`dist/native/${system}`, { recursive: true });
    for (const name of readdirSync(`${PREBUILDS}/${system}`)) {
      // Renamed into place: writing over a library crashes the tabs that have it loaded.
      const target = `dist/native/${system}/${name}`;
      copyFileSync(`${PREBUILDS}/${system}/${name}`, `${target}.new`);
      chmodSync(`${target}.new`, 0o755);
      renameSync(`${target}.new`, target);
    }
  }
}
