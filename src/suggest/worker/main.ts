import { parentPort, workerData } from "node:worker_threads";
import { localMachine } from "../../machine/local.ts";
import { remoteMachine } from "../../machine/remote.ts";
import { silentConsole } from "../../specs/corpus/pack.ts";
import { Engine, type Owner } from "../engine.ts";
import { Idle } from "./idle.ts";
import type { FromWorker, ToWorker, WorkerData } from "./protocol.ts";
import { callsOver } from "./remote-calls.ts";

const { groups, command, remote } = workerData as WorkerData;

// One string crosses threads several times faster than the objects in it.
const send = (message: FromWorker): void => parentPort?.postMessage(JSON.stringify(message));
const log = (error: unknown): void =>
  send({ type: "log", message: `suggesting: ${error instanceof Error ? error.stack : String(error)}` });

function trackProcessGroup(pid: number): () => void {
  const slot = groups.indexOf(0);
  if (slot >= 0) Atomics.store(groups, slot, pid);
  return () => slot >= 0 && Atomics.compareExchange(groups, slot, pid, 0);
}

const idle: Idle = new Idle(() => engine.forget());
const owner: Owner = {
  log,
  answer(id, result, holdMs) {
    send({ type: "result", id, result, holdMs });
    if (result.loading) idle.end();
    else idle.begin();
  },
  enterSpec: (name) => command.fill(0).set(Buffer.from(name).subarray(0, command.length)),
  trackProcessGroup,
};
const machine = remote
  ? remoteMachine({ facts: remote.facts, call: callsOver(remote.port) })
  : localMachine(trackProcessGroup);
const engine = new Engine(owner, machine);

globalThis.console = silentConsole;
// A spec's stray timer or promise is no reason to lose the worker.
let lastUncaught: unknown;
process.on("uncaughtException", (error) => {
  // Node 24 reports a worker's error twice.
  if (error !== lastUncaught) log(error);
  lastUncaught = error;
});

/** Keys typed ahead of the first prompt arrive within this time, and must not queue behind the warm-up. */
const WARM_UP_AFTER_MS = 120;
// Every line starts with a first word, so one is answered while nobody waits. The client ignores this id.
const warmUp = setTimeout(
  () => engine.suggest({ id: -1, line: { before: "g", after: "" } }),
  WARM_UP_AFTER_MS,
);

parentPort?.on("message", (message: ToWorker) => {
  // This ends the thread alone.
  if (message.type === "end") process.exit();
  if (message.type === "suggest") {
    clearTimeout(warmUp);
    idle.end();
  } else if (message.type === "ran") {
    // Nobody types at the prompt while a command starts.
    idle.begin(0);
  } else if (message.type !== "ping") idle.begin();

  if (message.type === "ping") send({ type: "pong" });
  else if (message.type === "update") engine.update(message.state, message.settings);
  else if (message.type === "suggest") engine.suggest(message);
  else if (message.type === "cancel") engine.cancel();
  else if (message.type === "accepted") engine.accepted(message.name);
  else if (message.type === "rest") send({ type: "journal", journal: engine.journal() });
  else if (message.type === "restore") engine.restore(message.journal);
  else engine.ran(message.commandLine);
});
