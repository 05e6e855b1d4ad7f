// Every run begins here. It is kept tiny, so that what a new tab needs can come from the code cache.
import { pathToFileURL } from "node:url";
import { loadBundle } from "../base/bundle.ts";
import { packageFile } from "../base/paths.ts";

async function main(args: string[]): Promise<void> {
  const inheritance = await loadBundle<typeof import("./start/index.ts")>("start").start(args);
  const program: typeof import("./program.ts") = await import(
    pathToFileURL(packageFile("dist/cli/program.js")).href
  );
  await program.runCommand(inheritance);
}

main(process.argv.slice(2)).catch((error: Error) => {
  process.stderr.write(`ghostline: ${error.message}\n`);
  process.exit(1);
});
