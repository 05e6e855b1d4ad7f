import type { Config } from "./schema.ts";

/** The part of the config that suggesting goes by. */
export type Settings = Pick<Config, "suggest" | "paths"> & {
  /** The grey text will not be drawn, so a row has to carry its line. */
  hidesGreyText?: boolean;
};
