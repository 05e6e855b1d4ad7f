// Builds dist/. Everything is bundled, so the installed package has no dependencies.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { writeNotices } from "./notices.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const steps = readdirSync("scripts/build").filter((name) => name.endsWith(".mjs"));
await Promise.all(steps.map(async (name) => (await import(`./build/${name}`)).default()));
writeNotices();
