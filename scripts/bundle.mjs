// esbuild for every build step, remembering which packages went in so that their notices can ship.
import { build } from "esbuild";

/**
 * Folders of packages that have been bundled.
 * @type {Set<string>}
 */
export const shippedPackages = new Set();

/** @param {import("esbuild").BuildOptions} options */
export async function bundle(options) {
  /** @type {import("esbuild").BuildOptions} */
  const shared = {
    bundle: true,
    platform: "node",
    target: "node20",
    minify: true,
    mainFields: ["module", "main"],
  };
  const result = await build({ ...shared, ...options, metafile: true });
  for (const input of Object.keys(result.metafile.inputs)) {
    const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) shippedPackages.add(folder);
  }
  return result;
}
