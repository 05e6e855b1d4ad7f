// What install has touched, so that uninstall finds it from any environment and removes only what it made.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { attempt } from "../../base/attempt.ts";
import { dataDirectory, type Environment } from "../../base/paths.ts";

const receiptSchema = v.object({
  version: v.number(),
  files: v.array(
    v.object({
      shell: v.string(),
      path: v.string(),
      /** The file itself if it was new, after the folders that were made for it. */
      created: v.array(v.string()),
    }),
  ),
});

export type ReceiptEntry = v.InferOutput<typeof receiptSchema>["files"][number];

export const receiptFile = (env: Environment): string => join(dataDirectory(env), "install.json");

/** Without a receipt, uninstall still finds the usual files; it only leaves an emptied one in place. */
export const readReceipt = (env: Environment): ReceiptEntry[] =>
  attempt(() => v.parse(receiptSchema, JSON.parse(readFileSync(receiptFile(env), "utf8"))).files) ?? [];

export const receiptText = (files: ReceiptEntry[]): string =>
  `${JSON.stringify({ version: 1, files }, null, 2)}\n`;
