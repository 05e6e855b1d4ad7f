// The worker's first file. It is kept tiny, so that the engine itself can come from the code cache.
import { parentPort, workerData } from "node:worker_threads";
import { BUNDLE_PROTOCOL, loadBundle } from "../../base/bundle.ts";
import { heldFiles } from "../../base/shipped.ts";
import type { ToWorker, WorkerData } from "./protocol.ts";

const UPGRADED = "ghostline was upgraded: popups need a new tab";

/** Offers nothing, so every key is the shell's. A tab of any version understands these replies: never change them. */
function stepAside(message: ToWorker): void {
  if (message.type === "ping") parentPort?.postMessage(JSON.stringify({ type: "pong" }));
  if (message.type !== "suggest") return;
  const notice = message.refresh ? UPGRADED : undefined;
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
