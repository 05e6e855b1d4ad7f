// A HOME as the first release left it, after `install`, `trust`, `spec new` and a few commands in a tab.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import FILES from "../samples/released/version-1-home.json" with { type: "json" };
import { ROOT, scratch } from "../support/scratch.ts";

/** Uses fade with age, so these are dated today. */
const madeRecent = (ranking: string) => ranking.replace(/,\d{10},/g, `,${Math.floor(Date.now() / 1000)},`);

/** Its stubs name this checkout, as they do after an upgrade in place. */
export function releasedHome() {
  const home = scratch();
  const places = { "@HOME@": home.home, "@PACKAGE@": join(ROOT, "."), "@NODE@": process.execPath };
  const files = Object.entries(FILES).map(([path, template]) => {
    const text = template.replace(/@[A-Z]+@/g, (name) => places[name] ?? name);
    return [path, path.includes("/ranking/") ? madeRecent(text) : text];
  });
  for (const [path, text] of files) home.write(path, text);
  mkdirSync(join(home.home, "project"));
  return Object.assign(home, { files: Object.fromEntries(files) });
}
