// The worker's side: it runs the engine, in a thread or in a process of its own.
import { isMainThread, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { localMachine } from "../../machine/local.ts";
import { killGroup } from "../../machine/process.ts";
import { type HostFacts, remoteMachine } from "../../machine/remote.ts";
import { silentConsole } from "../../specs/corpus/pack.ts";
import { beforeOwnCode } from "../../specs/custom/source-files.ts";
import { Engine, type Owner } from "../engine.ts";
import { IdleCleanup } from "./idle.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { CallClient } from "./remote-calls.ts";

/** Keys typed ahead of the first prompt arrive within this time, and must not queue behind the warm-up. */
const WARM_UP_AFTER_MS = 120;
/** A killed program ends at once, unless it is stuck in a call to a dead mount. */
const REAP_WAIT_MS = 300;

function send(message: FromWorker): void {
  // One string crosses threads several times faster than the objects in it.
  const json = JSON.stringify(message);
  if (parentPort) parentPort.postMessage(json);
  else process.send?.(json, () => {});
}

const log = (error: unknown): void =>
  send({ type: "log", message: `suggesting: ${error instanceof Error ? error.stack : String(error)}` });

const processGroups = new Set<number>();
let isExiting = false;

/** The supervisor hears of each group too, so that it can kill those of a worker that is stuck or dead. */
function trackProcessGroup(pid: number): () => void {
  processGroups.add(pid);
  send({ type: "group", pid, isRunning: true });
  return () => {
    processGroups.delete(pid);
    send({ type: "group", pid, isRunning: false });
    if (isExiting && processGroups.size === 0) process.exit();
  };
}

/** Exits once its programs have. No other thread can reap them, so they would stay as zombies until the tab closes. */
function exit(): void {
  isExiting = true;
  if (processGroups.size === 0) process.exit();
  for (const pid of processGroups) killGroup(pid);
  setTimeout(() => process.exit(), REAP_WAIT_MS);
}

function containSpecFaults(): void {
  globalThis.console = silentConsole;
  // A spec's stray timer or promise is no reason to lose the worker.
  let lastUncaught: unknown;
  process.on("uncaughtException", (error) => {
    // Node 24 reports a worker's error twice.
    if (error !== lastUncaught) log(error);
    lastUncaught = error;
  });
}

/** `facts`: of the host that the shell runs on, if it is not this machine. */
export function serve(facts: HostFacts | undefined): void {
  const calls = new CallClient(send);
  const idle: IdleCleanup = new IdleCleanup(() => engine.forget());
  let lastSpec = "";
  const owner: Owner = {
    log,
    answer(id, result, holdMs) {
      send({ type: "result", id, result, holdMs });
      if (result.loading) idle.cancel();
      else idle.schedule();
    },
    enterSpec(command) {
      if (command !== lastSpec) send({ type: "spec", command });
      lastSpec = command;
    },
    trackProcessGroup,
  };
  const machine = facts ? remoteMachine({ facts, call: calls.call }) : localMachine(trackProcessGroup);
  const engine = new Engine(owner, machine);

  containSpecFaults();
  if (isMainThread) process.on("disconnect", exit);
  else {
    beforeOwnCode(() => {
      send({ type: "needs-process", journal: engine.journal() });
      throw new Error("a person's JavaScript does not run in a thread");
    });
  }

  // Every line starts with a first word, so one is answered while nobody waits. The client ignores this id.
  const warmUp = setTimeout(
    () => engine.suggest({ id: -1, line: { before: "g", after: "" } }),
    WARM_UP_AFTER_MS,
  );

  const handle = (message: ToWorker): void => {
    if (message.type === "ping") send({ type: "pong" });
    else if (message.type === "reply") calls.receive(message);
    else if (message.type === "exit") {
      engine.cancel();
      exit();
    } else if (message.type === "suggest") {
      clearTimeout(warmUp);
      idle.cancel();
      engine.suggest(message);
    } else follow(message);
  };

  const follow = (message: ToWorker): void => {
    // Nobody types at the prompt while a command starts, so that is the time to collect garbage.
    idle.schedule(message.type === "ran" ? 0 : undefined);

    if (message.type === "update") engine.update(message.state, message.settings);
    else if (message.type === "cancel") engine.cancel();
    else if (message.type === "get-journal") send({ type: "journal", journal: engine.journal() });
    else if (message.type === "restore") engine.restore(message.journal);
    else if (message.type === "ran") engine.ran(message.commandLine);
  };
  (parentPort ?? process).on("message", (message: ToWorker) => withoutOvertaken(message).forEach(handle));
}

/**
 * Keys that came while this thread was busy have left questions that nobody waits for. Of those that stand in a row,
 * only the last is answered. A refresh is kept, since it also drops caches.
 */
function withoutOvertaken(message: ToWorker): ToWorker[] {
  const mayLapse = message.type === "suggest" && !message.refresh;
  const next: ToWorker | undefined =
    mayLapse && parentPort ? receiveMessageOnPort(parentPort)?.message : undefined;
  if (!next) return [message];
  return next.type === "suggest" ? withoutOvertaken(next) : [message, next];
}
