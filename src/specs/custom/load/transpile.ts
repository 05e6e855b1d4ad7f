import { transform } from "sucrase";

/** TypeScript or an ES module as CommonJS. Every line stays where it was, so errors point at the source. */
export function transpile(source: string, file: string): string {
  const typed = /\.[cm]?ts$/.test(file);
  return transform(source.replace(/^#!/, "//"), {
    transforms: typed ? ["typescript", "imports"] : ["imports"],
    disableESTransforms: true,
  }).code;
}
