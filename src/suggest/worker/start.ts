// The worker's first file. It is kept tiny, so that the engine itself can come from the code cache.
import { parentPort } from "node:worker_threads";
import { loadBundle } from "../../base/bundle.ts";
import { heldFiles } from "../../base/shipped.ts";
import type { Setup } from "./protocol.ts";

(parentPort ?? process).once("message", ({ files, facts }: Setup) => {
  Object.assign(heldFiles(), files);
  loadBundle<typeof import("./main.ts")>("worker").serve(facts);
});
