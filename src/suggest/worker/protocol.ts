// What passes between the client and its worker.

import type { HeldFiles } from "../../base/shipped.ts";
import type { Settings } from "../../config/settings.ts";
import type { HostFacts } from "../../machine/remote.ts";
import type { ShellState } from "../../shells/state.ts";
import type { Line, Suggestions } from "../types.ts";
import type { CallReply, CallRequest } from "./remote-calls.ts";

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
      search?: string;
      isEarly?: boolean;
      /** The command whose spec's code must not run. */
      muted?: string;
    }
  | { type: "cancel" }
  | { type: "ran"; commandLine: string }
  /** The journal is what only this tab's engine knows. It is saved before an idle worker is stopped. */
  | { type: "get-journal" }
  /** An earlier worker's journal. It comes before the first update. */
  | { type: "restore"; journal: string }
  | { type: "ping" }
  | { type: "exit" }
  | CallReply;

export type FromWorker =
  /** For `holdMs`, a better result is likely enough that showing this one would only flicker. */
  | { type: "result"; id: number; result: Suggestions; holdMs: number }
  | { type: "log"; message: string }
  | { type: "journal"; journal: string }
  /** A thread has come to a person's own JavaScript, and a process is to take over. */
  | { type: "needs-process"; journal: string }
  /** This command's spec is about to run, and is blamed if the worker then dies. */
  | { type: "spec"; command: string }
  | { type: "group"; pid: number; isRunning: boolean }
  | { type: "pong" }
  | CallRequest;

/** The first message to a worker. */
export interface Setup {
  files: HeldFiles;
  /** Of the host that the shell runs on, if it is not this machine. */
  facts?: HostFacts;
}
