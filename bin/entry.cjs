// In syntax that any Node parses, so that an old one gets this message rather than a stack trace.
if (Number.parseInt(process.versions.node, 10) < 20) {
  process.stderr.write(
    `ghostline: Node.js 20 or later is needed, and ${process.execPath} is ${process.versions.node}\n`,
  );
  process.exit(1);
}
require("../dist/main.cjs");
