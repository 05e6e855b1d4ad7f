// Plays `docker exec` and a container that says whatever a test's script tells it to.
const { appendFileSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");

const [scriptFile, ...args] = process.argv.slice(2);
const script = JSON.parse(readFileSync(scriptFile, "utf8"));
const heard = join(dirname(scriptFile), "heard");
const say = (text) => process.stdout.write(text);

function answer([name]) {
  const state = [
    "\x01env",
    ...Object.entries(script.env).flat(),
    "\x01history-file",
    script.historyFile,
    "\x01end",
    "",
  ];
  if (name === "take_state") return state.join("\0");
  return name === "list"
    ? ["1 1 1 1", "9", ...(script.files ?? []).map((file) => `./${file}`), ""].join("\0")
    : "";
}

function sideChannel() {
  const reply = (id, text, status = text ? 0 : 1) => {
    const length = Buffer.byteLength(text) + 2;
    say(`${id} ${status} ${length} ${length}\n0\n${text}`);
  };
  say("<ghostline replies>\n");
  require("node:readline")
    .createInterface({ input: process.stdin })
    .on("close", () => appendFileSync(heard, "<closed>"))
    .on("line", (line) => {
      appendFileSync(heard, `${line}\n`);
      const [kind, id, , ...words] = Array.from(line.matchAll(/'([^']*)'/g), ([, word]) => word);
      if (!/^{ '(job|step)'/.test(line) || (kind === "step" && words[0] === "put_fields")) return;
      if (words[0] === "start") reply(id, "", 0);
      else if (script.reply) say(script.reply);
      else reply(id, answer(words));
    });
}

/** Claims to be fish 4, which is signalled for its line. */
async function terminal() {
  appendFileSync(heard, "");
  say(`\x1b]7707;${args.at(-2)};;Linux;bash;/tmp/folder\x07`);
  const heardToken = () => /_GHOSTLINE_TOKEN=(\w+)/.exec(readFileSync(heard, "utf8"))?.[1];
  while (!heardToken()) await new Promise((resolve) => setTimeout(resolve, 5));
  const token = heardToken();
  const mark = (...fields) => say(`\x1b]7707;${token};${fields.join(";")}\x07`);
  let line = "";
  const prompt = () => {
    line = "";
    mark("prompt", "fish", script.pid, 0, script.cwd, "1.1", "signal");
    say("❯ ");
    mark("input");
  };
  const type = (text) => {
    line += text;
    say(line === "lost" ? "\r\n" : text);
  };
  process.stdin.setRawMode(true).on("data", (chunk) => {
    appendFileSync(heard, chunk);
    for (const [key] of chunk.toString().matchAll(/\x1b\[24;8~|./gs)) {
      if (key === "\x04") process.exit();
      else if (key.length > 1) mark("answer", line, "");
      else if (key === "\r" || key === "\x15") {
        say("\r\n");
        mark("command", line);
        prompt();
      } else type(key === "\t" ? "<tab>" : key);
    }
  });
  if (script.endsOnEdit)
    setInterval(() => readFileSync(heard, "utf8").includes("'put_fields' 'edit'") && process.exit(), 5);
  prompt();
}

if (args.includes("-t")) terminal();
else sideChannel();
