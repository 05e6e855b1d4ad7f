import { spawn } from "node:child_process";
import { readFile, stat } from "node:fs/promises";
import { dirname, extname, isAbsolute, join } from "node:path";
import type { Environment } from "../../base/paths.ts";
import { maskedStdio } from "../../machine/private-descriptor.ts";
import { withCompression } from "./locate.ts";

// gcc's page, the largest known, is 1.5 MB.
const MAX_PAGE_BYTES = 4 * 1024 * 1024;
// An alias page points straight at the real one; the bound ends a cycle.
const MAX_REDIRECTS = 3;
// Unpacking takes milliseconds. This only ends a program that hangs.
const UNPACK_TIMEOUT_MS = 5000;

/** Node reads gzip itself. For the rest, a system that stores pages that way has the program. */
const UNPACKERS: Record<string, string> = {
  ".bz2": "bzip2",
  ".xz": "xz",
  ".lzma": "xz",
  ".zst": "zstd",
  ".Z": "gzip",
};

function unpackWith(program: string, file: string, env: Environment): Promise<Buffer> {
  const PATH = (env.PATH ?? "").split(":").filter(isAbsolute).join(":") || "/usr/bin:/bin";
  const child = spawn(program, ["-dc", file], {
    env: { PATH },
    stdio: maskedStdio("ignore", "pipe", "ignore"),
    signal: AbortSignal.timeout(UNPACK_TIMEOUT_MS),
    killSignal: "SIGKILL",
  });
  const chunks: Buffer[] = [];
  let size = 0;
  child.stdout?.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_PAGE_BYTES) child.kill("SIGKILL");
    else chunks.push(chunk);
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      if (status === 0) resolve(Buffer.concat(chunks));
      else reject(new Error(`${program} could not unpack ${file}`));
    });
  });
}

async function unpack(file: string, env: Environment): Promise<Buffer> {
  const stats = await stat(file);
  if (!stats.isFile() || stats.size > MAX_PAGE_BYTES) throw new Error(`${file} is not a man page`);
  const program = UNPACKERS[extname(file)];
  if (program) return unpackWith(program, file, env);
  const bytes = await readFile(file);
  if (extname(file) !== ".gz") return bytes;
  const { gunzipSync } = await import("node:zlib");
  return gunzipSync(bytes, { maxOutputLength: MAX_PAGE_BYTES });
}

/** A page's source, following the `.so` line of an alias page. Each file is announced before it is read. */
export async function readPage(
  page: string,
  env: Environment,
  onFile: (file: string) => void,
): Promise<string> {
  let file: string | undefined = page;
  for (let redirects = 0; file && redirects <= MAX_REDIRECTS; redirects++) {
    onFile(file);
    const bytes = await unpack(file, env);
    const utf8 = bytes.toString();
    const source = utf8.includes("\ufffd") ? bytes.toString("latin1") : utf8.replace(/^\ufeff/, "");
    const target = /^\.so[ \t]+(\S+)/m.exec(source)?.[1];
    if (!target || /^\.S[Hh]\s/m.test(source)) return source;
    const directory = dirname(file);
    file = withCompression(join(directory, "..", target)) ?? withCompression(join(directory, target));
  }
  return "";
}
