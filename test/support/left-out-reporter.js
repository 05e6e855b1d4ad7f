/** Prints one line for the cases that optional.ts has left out. */
export const leftOutReporter = {
  onTestRunEnd(modules) {
    const cases = modules.flatMap((file) =>
      [...file.children.allTests()].flatMap((test) => test.meta().leftOut ?? []),
    );
    if (cases.length === 0) return;
    const listed = (field, separator) =>
      [...new Set(cases.map((each) => each[field]))].sort().join(separator);
    console.log(
      `Left out: the cases (${cases.length}) that need ${listed("missing", ", ")}. To run them, ${listed("remedy", "; and ")}.`,
    );
  },
};
