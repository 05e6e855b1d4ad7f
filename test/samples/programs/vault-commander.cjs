#!/usr/bin/env node
const { Command, Option, Argument } = require("commander");
const p = new Command("vault")
  .description("Back up folders to a vault")
  .version("1.0.0")
  .option("-v, --verbose", "say more", (_, n) => n + 1, 0)
  .option("--config <file>", "read settings from this file");
p.command("backup")
  .alias("b")
  .description(
    "Copy folders into the vault, skipping whatever has not changed since the last snapshot was taken",
  )
  .addOption(
    new Option("--compress <method>", "how to pack it").choices(["zstd", "gzip", "none"]).default("zstd"),
  )
  .option("--keep <n>", "snapshots to keep", "7")
  .option("-t, --tag <name>", "label the snapshot", (v, a) => [...a, v], [])
  .option("--exclude <globs...>", "leave these out")
  .option("--also [dirs...]", "more folders")
  .addOption(new Option("--color [when]", "paint the output").choices(["always", "never"]).preset("always"))
  .option("--no-verify", "do not read it back")
  .addOption(new Option("--to <vault>", "which vault").env("VAULT").makeOptionMandatory())
  .addOption(new Option("--now", "start at once").conflicts("at"))
  .option("-a, --at <time>", "start later")
  .argument("<dirs...>", "what to copy")
  .action(console.log);
p.command("restore")
  .description("Bring a snapshot back")
  .addArgument(new Argument("<mode>", "how to restore").choices(["copy", "link"]))
  .argument("[target]", "where to", ".");
const r = p.command("remote").description("Manage vaults");
r.command("add <name> <url>").description("Add a vault");
r.command("list").description("List vaults");
p.parse();
