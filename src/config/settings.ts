import type { Config } from "./schema.ts";

/** The part of the config that suggesting goes by. */
export type Settings = Pick<Config, "suggest" | "paths">;
