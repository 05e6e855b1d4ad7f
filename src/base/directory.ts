import { statSync } from "node:fs";
import { attempt } from "./attempt.ts";

/** Whether a path on this machine leads to a folder. */
export const isDirectory = (path: string): boolean => attempt(() => statSync(path).isDirectory()) ?? false;
