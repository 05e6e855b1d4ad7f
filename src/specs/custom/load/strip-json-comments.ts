import { stripComments } from "jsonc-parser";

/** Serves the Fig sources that import the package of this name. */
export default function stripJsonComments(text: string): string {
  return stripComments(text, " ");
}
