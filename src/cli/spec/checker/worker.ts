import { setTimeout } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import { locationOf, messageOf, type SpecProblem } from "../../../specs/custom/problem.ts";
import { checkSpecFile } from "./index.ts";

/** The answer to a file's name: any number of the first two, then `done`. */
export type CheckMessage =
  { entering: Omit<SpecProblem, "message"> } | { problem: SpecProblem } | { done: true };

const send = (message: CheckMessage): void => parentPort?.postMessage(message);
let current = "";

// Checking sends nothing anywhere. To the spec it looks like a machine that is offline.
globalThis.fetch = async () => new Response("", { status: 503 });

process.on("uncaughtException", (error) => {
  const message = `throws "${messageOf(error)}" from a timer or a promise that nothing awaits. Catch it`;
  send({ problem: { file: current, ...locationOf(error, [current]), message } });
});

parentPort?.on("message", async (file: string) => {
  current = file;
  await checkSpecFile(file, {
    problem: (problem) => send({ problem }),
    entering: (entering) => send({ entering }),
  });
  // Let the spec's pending timers and promises run now, so that their errors name this file.
  await setTimeout(1);
  send({ done: true });
});
