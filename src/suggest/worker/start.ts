// The worker's first file. It is kept tiny, so that the engine itself can come from the code cache.
import { workerData } from "node:worker_threads";
import { loadBundle } from "../../base/bundle.ts";
import { heldFiles } from "../../base/shipped.ts";
import type { WorkerData } from "./protocol.ts";

Object.assign(heldFiles(), (workerData as WorkerData).files);
loadBundle("worker");
