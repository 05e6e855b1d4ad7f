// No engine runs here. The stand-ins take the options that the manuals of docker and kubectl describe.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readIfPresent } from "../support/installed.ts";
import { GHOSTLINE, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, run, writeRc } from "../support/shells.ts";
import { eventually } from "../support/terminal.ts";
import { logOut, offers } from "./support.ts";

const POD = (name, phase, ready) => ({
  metadata: { name },
  status: { phase, conditions: [{ type: "Ready", status: ready }] },
});
const PODS = {
  items: [
    POD("api-old", "Succeeded", "False"),
    POD("api-new", "Running", "False"),
    POD("api-7f", "Running", "True"),
  ],
};
const DEPLOYMENT = {
  spec: {
    selector: {
      matchLabels: { app: "api" },
      matchExpressions: [{ key: "tier", operator: "In", values: ["a", "b"] }],
    },
  },
};

function homeAndContainer(shell) {
  const [home, container] = [scratch(), scratch()];
  writeRc(container, shell);
  container.write("inside.txt", "from inside\n");
  home.write("outside.txt");
  const temporary = join(container.write("tmp/.keep"), "..");
  const variables = Object.entries({ ...container.env, TMPDIR: temporary }).map(
    ([name, value]) => `'${name}=${value}'`,
  );
  const enter = `echo "$noted" >>~/execs; cd ${container.home}; exec env -i ${variables.join(" ")} "$@"`;
  home.stub(
    "docker",
    `noted=; until [ "$1" = exec ]; do noted="$noted$1 "; shift; done
    while shift; noted="$noted$1 "; do case $1 in -[uew]) shift; noted="$noted$1 " ;; -*) ;; *) break ;; esac; done
    [ "$1" = web ] || { echo "No such container: $1" >&2; exit 1; }
    shift; ${enter}`,
  );
  home.stub(
    "kubectl",
    `case $* in
      'config current-context'*) echo staging; exit ;;
      'get deploy/api -n shop -o json') echo '${JSON.stringify(DEPLOYMENT)}'; exit ;;
      'get pods --selector app=api,tier in (a,b) -n shop -o json') echo '${JSON.stringify(PODS)}'; exit ;;
      get*) exit 1 ;;
    esac
    noted=; until [ "$1" = -- ]; do noted="$noted$1 "; shift; done; shift; ${enter}`,
  );
  return { home, container, temporary };
}

test.each([
  ["bash", "docker --context far exec -it -u app -e A=1 web bash", "--context far -i%s -u app -e A=1 web"],
  ["zsh", "kubectl exec -it api-1 -c main -- zsh", "exec -i%s -c main api-1"],
  ["fish", "kubectl -n=shop exec deploy/api --stdin=true -t -- fish", "exec -n shop --stdin%s api-7f"],
])("%s has popups through `%s`", async (shell, command, exec) => {
  const { home, temporary } = homeAndContainer(shell);
  const tab = openTerminal(home, [GHOSTLINE, ...command.split(" ")]);
  await tab.waitForLine(PROMPT);
  expect(await offers(tab, "cat ", "inside.txt")).not.toContain("outside.txt");
  tab.type("cat ins\t\r");
  await tab.waitForRow("from inside");
  await logOut(tab, 3);
  expect(readIfPresent(home, "execs")).toBe(`${exec.replace("%s", " -t")} \n${exec.replace("%s", "")} \n`);
  await eventually(() => !readdirSync(temporary).some((name) => name.startsWith("ghostline")));
  expect(logOf(home)).toBe("");
});

test("a container that is not there gives docker's own error and status", async () => {
  const { home } = homeAndContainer("bash");
  const tab = openTerminal(home, [GHOSTLINE, "docker", "exec", "-it", "gone", "bash"]);
  expect((await tab.waitForExit()).code).toBe(1);
  expect(tab.screenshot()).toBe("No such container: gone");
});

test("a workload whose pod cannot be found is left to kubectl", async () => {
  const { home } = homeAndContainer("bash");
  const tab = openTerminal(home, [GHOSTLINE, "kubectl", "exec", "-it", "job/other", "--", "bash"]);
  await tab.waitForLine(PROMPT);
  await run(tab, "true");
  await logOut(tab);
  expect(readIfPresent(home, "execs")).toBe("exec -it job/other \n");
});
