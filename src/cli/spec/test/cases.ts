import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import * as v from "valibot";
import { parseJson } from "../../../specs/custom/load/json.ts";
import { type FieldPath, formatField, lineAt, SpecError } from "../../../specs/custom/problem.ts";
import { SourceFiles } from "../../../specs/custom/source-files.ts";

const fields = <Entries extends v.ObjectEntries>(entries: Entries): v.StrictObjectSchema<Entries, string> =>
  v.strictObject(
    entries,
    `is missing, or not a field here. The fields are ${Object.keys(entries).join(", ")}`,
  );
const text = v.string("must be text in quotes");
const names = v.optional(v.array(text, "must be a list of names"), []);

const OUTPUT = v.pipe(
  v.unknown(),
  v.transform((output) => (typeof output === "string" ? { stdout: output } : output)),
  fields({
    stdout: v.optional(text, ""),
    stderr: v.optional(text, ""),
    status: v.optional(v.number("must be a number"), 0),
  }),
);

const CASE = v.pipe(
  fields({
    line: text,
    offers: names,
    omits: names,
    /** By the first words of the command that it stands in for. */
    output: v.optional(v.record(v.string(), OUTPUT, "must map commands to what they print"), {}),
    cwd: v.optional(text, "."),
  }),
  v.check(
    ({ offers, omits }) => offers.length + omits.length > 0,
    'tests nothing. Give it "offers" or "omits"',
  ),
);

const FILE = fields({
  version: v.optional(v.literal(1, "is for a later ghostline. Upgrade it")),
  cases: v.pipe(v.array(CASE, "must be a list of cases"), v.minLength(1, "is empty. Add a case")),
});

export type Case = v.InferOutput<typeof CASE>;

/** The cases of a test file, each with the line on which it is written. Throws at the first mistake. */
export function readCases(file: string): (Case & { at: number })[] {
  const source = new SourceFiles().read(file);
  const result = v.safeParse(FILE, parseJson(source, file));
  const tree = parseTree(source, [], { allowTrailingComma: true }) as Node;
  const lineOf = (path: FieldPath): number => {
    const node = findNodeAtLocation(tree, [...path]);
    return node ? lineAt(source, node.offset) : lineOf(path.slice(0, -1));
  };
  if (result.success)
    return result.output.cases.map((one, index) => ({ ...one, at: lineOf(["cases", index]) }));
  const [{ path: steps = [], message }] = result.issues;
  const path = steps.map(({ key }) => key as string | number);
  throw new SpecError({ file, line: lineOf(path), field: formatField(path), message });
}
