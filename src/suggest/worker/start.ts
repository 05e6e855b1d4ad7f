// The worker's first file. It is kept tiny, so that the engine itself can come from the code cache.
import { parentPort, workerData } from "node:worker_threads";
import { BUNDLE_PROTOCOL, loadBundle } from "../../base/bundle.ts";
import { heldFiles } from "../../base/shipped.ts";
import type { ToWorker, WorkerData } from "./protocol.ts";

/** Shown during one command line, and then never again. */
let notice: string | undefined = "ghostline was upgraded: popups need a new tab";
let hasAnswered = false;

/** Offers nothing, so every key is the shell's. A tab of any version understands these replies: never change them. */
function stepAside(message: ToWorker): void {
  if (message.type === "ping") parentPort?.postMessage(JSON.stringify({ type: "pong" }));
  if (message.type === "ran" && hasAnswered) notice = undefined;
  if (message.type !== "suggest") return;
  hasAnswered = true;
  const result = { items: [], anchor: message.line.before.length, loading: false, notice };
  parentPort?.postMessage(JSON.stringify({ type: "result", id: message.id, result, holdMs: 0 }));
}

const { protocol, files } = workerData as WorkerData;
if (protocol === BUNDLE_PROTOCOL) {
  Object.assign(heldFiles(), files);
  loadBundle("worker");
} else {
  parentPort?.on("message", stepAside);
}
