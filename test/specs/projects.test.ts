// The names that a project defines, read from its files on a machine that has no program to ask.
import { describe, expect, test } from "vitest";
import { on } from "./workplace.ts";

const json = JSON.stringify;

/** Checks a table of `line‸rest => rows` in a project. The rows are all the values, in any order. */
function project(name, files, table) {
  const inWork = Object.entries(files).map(([path, text]) => [`/work/${path}`, text]);
  const rows = table.trim().split(/\n\s*/);
  describe(name, () => {
    test.each(rows.map((row) => row.split(/ *=> */)))("%s", async (written, expected) => {
      const [, folder = "", line] = /^(?:cd (\S+); )?(.*)/.exec(written);
      const shell = on(Object.fromEntries(inWork));
      shell.prompt({ cwd: `/work/${folder}`.replace(/\/$/, "") });
      const names = await shell.names(line, "argument");
      expect(names.sort()).toEqual(expected.split(", ").filter(Boolean).sort());
      expect(shell.machine.ran).toEqual([]);
    });
  });
}

const PYTHON = {
  "pyproject.toml": '[tool.pytest.ini_options]\nmarkers = ["slow: takes long", "db(name)"]',
  "tests/conftest.py": 'config.addinivalue_line("markers", "live: needs a server")',
  "tests/test_cart.py": `SOURCE = """
def test_quoted(): pass
"""
@pytest.fixture
def test_data(): pass
@pytest.mark.smoke
async def test_total(
    cart,
):
    def test_inner(): pass
class Shared:
    def test_shared(self): pass
class TestCart(Shared):
    def helper(self): pass
    class TestEmpty:
        def test_zero(self): pass
    def test_add(self): pass
class Legacy(unittest.TestCase):
    def test_old(self): pass
class TestNothing: pass`,
  "tests/pay_test.py": "def test_pay(): pass",
  "env/pyvenv.cfg": "",
  "env/test_installed.py": "def test_installed(): pass",
  "other/tox.ini":
    "[pytest]\npython_files = check_*.py\npython_functions = check\nmarkers =\n  a: first\n\n  b\n[tox]\n  c",
  "other/check_x.py": "def check_one(): pass\ndef test_two(): pass",
  "src/shop/__init__.py": "",
  "src/shop/cli.py": "",
  "src/shop/web/__main__.py": "",
  "src/shop/assets/logo.png": "",
};

project(
  "Python",
  PYTHON,
  `pytest tests/test_cart.py::‸                        => test_total, TestCart, Legacy
  pytest tests/test_cart.py::TestCart::‸               => test_shared, TestEmpty, test_add
  uv run pytest -x a.py tests/test_cart.py::Legacy::‸  => test_old
  python -m pytest tests/pay_test.py::‸                => test_pay
  pytest -k ‸ tests/pay_test.py                        => test_pay
  pytest -k 'test_pay or test_z‸                       => test_zero
  pytest -k test_ins‸                                  =>
  pytest -m 'not ‸                                     => slow, db, live, smoke
  cd other; pytest -k ‸                                => check_one
  cd other; pytest -m ‸                                => a, b
  python3 -m sho‸                                      => shop.
  python3 -m shop.‸                                    => cli, web`,
);

project(
  "Cargo",
  {
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\n[profile.dist]\ninherits = "release"',
    "crates/broken/Cargo.toml": "[package",
    "crates/cli/Cargo.toml": `[package]\nname = "cli"\n[features]\ncolor = ["dep:ansi"]
      [dependencies]\nansi = { optional = true }\nserde = { optional = true }\nmacros = { path = "../../macros" }
      [[bin]]\nname = "shop"\npath = "src/main.rs"`,
    "crates/cli/src/main.rs": '#[path = "x/y.rs"]\nmod moved;',
    "crates/cli/src/x/y.rs": "#[test] fn far() {}",
    "crates/cli/src/bin/admin/main.rs": "",
    "crates/core/Cargo.toml": '[package]\nname = "core"\n[features]\nstd = []',
    "crates/core/src/lib.rs": 'pub mod cart;\nconst S: &str = r#"\n#[test]\nfn quoted() {}\n"#;',
    "crates/core/src/cart.rs":
      "mod tax;\n#[cfg(test)]\nmod tests {\n    fn helper() {}\n    #[tokio::test]\n    async fn adds() {}\n}\n#[test]\nfn outside() {}",
    "crates/core/src/cart/tax/mod.rs": "#[test]\n#[ignore]\nfn rounds() {}",
    "crates/core/src/unused.rs": "#[test]\nfn unused() {}",
    "crates/core/tests/api.rs": "#[test]\nfn serves() {}",
    "macros/Cargo.toml": '[package]\nname = "macros"',
  },
  `cargo build -p ‸                           => cli, core, macros
  cargo build -p cli --features ‸             => color, serde
  cargo build -F color,‸ -p cli               => serde
  cd crates/core; cargo check --features=‸    => std
  cd crates/core; cargo build --profile ‸     => dist, release, dev, test, bench
  cargo run -p cli --bin ‸                    => shop, admin
  cargo test --test ‸                         => api
  cargo test -p core ‸                        => cart::tests::adds, cart::outside, cart::tax::rounds, serves
  cargo test --test api ‸                     => serves
  cargo test --workspace --exclude core ‸     => moved::far`,
);

project(
  "Go",
  {
    "go.mod": "module example.test/shop",
    "a_test.go": `func TestMain(m *testing.M) {}\nfunc TestCart(t *testing.T) {}\nfunc Testify(t *testing.T) {}
var s = \`\nfunc TestQuoted(t *testing.T) {}\n\`\nfunc BenchmarkSum(b *testing.B) {}
func ExampleSilent() {}\nfunc ExampleSum() {\n\t// Output: 1\n}`,
    "a_windows_test.go": "func TestDrive(t *testing.T) {}",
    "b_test.go": "//go:build !windows && (slow || !unix)\npackage shop\nfunc TestSlow(t *testing.T) {}",
    "pay/a_test.go": "func TestPay(t *testing.T) {}",
    "testdata/a_test.go": "func TestData(t *testing.T) {}",
  },
  `go test -run ‸                           => TestCart, ExampleSum, TestPay
  go test -run ‸ .                          => TestCart, ExampleSum
  go test ./pay -run=‸                      => TestPay
  go test example.test/shop/pay/... -run ‸  => TestPay
  go test -run 'TestCart|TestP‸             => TestPay
  go test -tags db,slow -run TestS‸         => TestSlow
  go test -bench ‸                          => BenchmarkSum`,
);

const JAVASCRIPT = {
  "package.json": "{}",
  "src/cart.test.ts": `describe("cart", () => {
    it('adds (twice)', () => {});
    // it("commented", () => {});
    test.skip("skipped", () => {});
    test.each([
      [f(1)],
    ])("rounds down %s", () => {});
    test(
      \`\${n} takes a coupon\`, () => write(\`
    it("quoted", () => {});\`));`,
  "__tests__/pay.js": 'test("pays", () => {});',
  "node_modules/x/a.test.js": 'test("installed", () => {});',
};

project(
  "JavaScript",
  JAVASCRIPT,
  `npx vitest run -t ‸    => cart, adds (twice), rounds down, takes a coupon, pays
  vitest -t ‸ pay         => pays
  jest ./__tests__ -t ‸   => pays`,
);

const CMAKE = {
  "CMakeLists.txt": `project(shop)\ninclude(Options)\nadd_executable(\${PROJECT_NAME} a.c)\nADD_SUBDIRECTORY(lib)
    #[[ option(OLD "") ]]\n# add_library(gone)\nset(LEVEL 1 CACHE STRING "How much (or little)")`,
  "cmake/Options.cmake": 'option(WITH_TLS "Use TLS" ON)',
  "lib/CMakeLists.txt":
    "add_library(cart a.c)\nadd_library(shop::cart ALIAS cart)\nadd_test(NAME unit COMMAND x)",
  "CMakePresets.json": json({
    include: ["more.json"],
    configurePresets: [
      { name: "base", hidden: true, binaryDir: "${sourceDir}/out/${presetName}" },
      { name: "mac", hidden: true, condition: { type: "equals", lhs: "${hostSystemName}", rhs: "Darwin" } },
      { name: "dev", inherits: "base" },
      { name: "xcode", inherits: ["base", "mac"] },
    ],
  }),
  "more.json": json({
    buildPresets: [{ name: "fast", configurePreset: "dev" }],
    testPresets: [{ name: "all", configurePreset: "dev" }],
  }),
  "CMakeUserPresets.json": "{ broken",
  "out/dev/CMakeFiles/TargetDirectories.txt": "/work/out/dev/lib/CMakeFiles/computed.dir\n",
  "out/dev/CTestTestfile.cmake": 'subdirs("lib")',
  "out/dev/lib/CTestTestfile.cmake": 'add_test([=[Cart.Adds]=] "x")',
};

project(
  "CMake",
  CMAKE,
  `cmake --preset ‸                          => dev
  cmake --build --preset ‸                   => fast
  ctest --preset ‸                           => all
  cmake --build out/dev --target ‸           => computed, all, clean
  cmake --build --preset fast -t all ‸       => computed, clean
  cmake --build new --target ‸               => shop, cart, all, clean
  cmake -DWITH‸                              => WITH_TLS=
  cd out; cmake -D LEV‸ ..                   => LEVEL=
  cmake -DWITH_TLS=‸                         => ON, OFF
  cmake -DCMAKE_BUILD_TYPE=Deb‸              => Debug, RelWithDebInfo
  ctest --test-dir out/dev -R ‸              => Cart.Adds
  ctest --preset all -R ‸                    => Cart.Adds
  cd out/dev; ctest -R ‸                     => Cart.Adds
  ctest -R ‸                                 => unit`,
);

project(
  "make",
  {
    Makefile: `PARTS ?= parts
TOOLS := lint fmt
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
include $(PARTS)/two.mk $(wildcard $(HERE)*.mk)
$(addprefix run-,$(TOOLS)) $(TOOLS:%=%-fix): ; @true
$(shell id) $(shell id)-x %.o .PHONY:
ifeq ($(TEAM),dev)
dev:
else ifeq ($(shell uname -s),Darwin)
mac:
else ifeq ($(shell id -u),0)
root:
EXE = .bin
endif
app$(EXE):
define RULE
hidden:
endef
.RECIPEPREFIX = >
last:
> echo a: b`,
    "parts/two.mk": "two:\n\techo not: this\ninclude Makefile",
    "extra.mk": "extra:",
    "alt/two.mk": "three:",
  },
  `make ‸                     => two, extra, run-lint, run-fmt, lint-fix, fmt-fix, root, last
  make PARTS=alt t‸           => three
  make ‸ -f alt/two.mk        => three
  make TEAM=dev d‸            => dev`,
);

project(
  "just",
  {
    justfile: `set shell := ["sh", "-c"]
mod ship
mod? gone 'no.just'
import 'more.just'
notes := '''
quoted:
'''
alias b := build
# Build it
@build mode="a:b": _setup
    echo not: this
_setup:
[private]
secret:
[windows]
exe:`,
    "more.just": "lint *flags:\nimport 'justfile'",
    "ship/mod.just": "deploy:\nmod edge",
    "ship/edge.just": "purge:",
    "web/justfile": "serve:",
  },
  `just ‸                     => ship, gone, b, build, lint
  just ship ‸                 => deploy, edge
  just ship::edge::‸          => purge
  just notes=x ship edge ‸    => purge
  just ship deploy li‸        => lint
  just build ‸                =>
  just build fast sh‸         => ship
  just lint a ‸               =>
  just -f web/justfile ‸      => serve
  just web/‸                  => serve
  cd ship; just --set ‸       => notes`,
);

const scripts = (name, script, more = {}) => json({ name, scripts: { [script]: "" }, ...more });

project(
  "a JavaScript workspace",
  {
    "package.json": scripts("root", "release", { workspaces: ["{libs,tools}/*", "apps/**", "!**/test/**"] }),
    "libs/ui/package.json": scripts("@shop/ui", "bundle"),
    "libs/broken/package.json": "{",
    "tools/gen/package.json": scripts("gen", "generate"),
    "apps/a/b/c/package.json": scripts("deep", "serve"),
    "apps/a/test/x/package.json": scripts("fixture", "no"),
    "apps/a/node_modules/x/package.json": scripts("installed", "no"),
  },
  `npm run -w ‸                                     => @shop/ui, gen, deep
  npm run --workspaces ‸                            => bundle, generate, serve
  npm -ws --include-workspace-root run ‸            => release, bundle, generate, serve
  npm -w libs run ‸                                 => bundle
  npm run ‸ -w gen                                  => generate
  cd libs/ui; pnpm run ‸                            => bundle
  cd libs/ui; pnpm -w run ‸                         => release
  pnpm -r run ‸                                     => bundle, generate, serve
  pnpm -F ui -F './tools/*' run ‸                   => bundle, generate
  pnpm -F '@shop/*' run ‸                           => bundle
  pnpm -F '!gen' -F '!root' run ‸                   => bundle, serve
  pnpm -F nobody run ‸                              =>
  yarn workspaces foreach run ‸                     => bundle, generate, serve
  cd libs/ui; yarn run -T ‸                         => release
  bun --filter gen run ‸                            => generate`,
);

const JUST = { justfile: "mod ship\nbuild file:", "ship.just": "deploy:", "docs/a.md": "" };

const JSON_FILES = {
  "d.json": json({ users: [{ name: "a", home: { city: "x" } }, { age: 3 }], "a-b": 1 }),
  "log.jsonl": '{"level":1}\n{"msg":""}\n',
};

project(
  "jq",
  JSON_FILES,
  `jq .‸ d.json                                   => .users, ."a-b"
  jq -r '.users[].‸' d.json                       => .name, .home, .age
  jq '.users[0].home.‸' d.json                    => .city
  jq '.users | .‸' d.json                         => .[]
  jq '.users[] | select(.age > 1 and .h‸' d.json  => .home
  jq '.users | map(.home) | first | .‸' d.json    => .city
  jq '.users[] | {n: .name, c: .home.‸' d.json    => .city
  jq '.users | length | .‸' d.json                =>
  cat log.jsonl | jq .‸                           => .level, .msg
  jq -s '.[].‸' < log.jsonl                       => .level, .msg
  < log.jsonl jq .l‸                              => .level
  cat d.json; jq .‸                               =>`,
);

test.each([
  [PYTHON, "pytest tests/test_cart.py::TestC", "pytest tests/test_cart.py::TestCart"],
  [JUST, "just ship ", "just ship deploy "],
  [JUST, "just build docs/", "just build docs/a.md "],
  [PYTHON, "python -m sho", "python -m shop."],
  [JAVASCRIPT, "jest -t 'adds", "jest -t 'adds \\(twice\\)' "],
  [JSON_FILES, "jq '.us‸' d.json", "jq '.users‸' d.json"],
  [CMAKE, "cmake -DWITH", "cmake -DWITH_TLS="],
])("Tab, case %#", async (files, line, after) => {
  const shell = on(Object.fromEntries(Object.entries(files).map(([path, text]) => [`/work/${path}`, text])));
  expect(await shell.tab(line)).toBe(after);
});
