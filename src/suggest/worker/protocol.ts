// What passes between the client and its worker.

import type { MessagePort } from "node:worker_threads";
import type { HeldFiles } from "../../base/shipped.ts";
import type { Settings } from "../../config/settings.ts";
import type { HostFacts } from "../../machine/remote.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestions } from "../types.ts";

export type ToWorker =
  | { type: "update"; state: ShellState; settings: Settings }
  | {
      type: "suggest";
      id: number;
      line: Line;
      refresh?: boolean;
      explain?: boolean;
      predictOnly?: boolean;
      asked?: boolean;
      muted?: string;
    }
  | { type: "cancel" }
  | { type: "accepted"; line: Line; name: string }
  | { type: "ran"; commandLine: string }
  /** Asks for the journal, since this worker is about to be ended. */
  | { type: "rest" }
  /** What an earlier worker of this tab had learnt. It comes before the first update. */
  | { type: "restore"; journal: string }
  | { type: "ping" }
  | { type: "end" };

export type FromWorker =
  /** For `holdMs`, a better result is likely enough that showing this one would only flicker. */
  | { type: "result"; id: number; result: Suggestions; holdMs: number }
  | { type: "log"; message: string }
  | { type: "journal"; journal: string }
  | { type: "pong" };

/** The first message. Its two arrays are shared, so the client can read them when the worker is stuck or dead. */
export interface WorkerData {
  files: HeldFiles;
  /** The process groups that are running; 0 is a free slot. */
  groups: Int32Array;
  /** The command whose spec ran last, padded with NUL. */
  command: Uint8Array;
  /** The shell runs on another machine, which is called through this port. */
  remote?: { facts: HostFacts; port: MessagePort };
}
