// Lines for a history, from a fixed seed.

/** Each `#` becomes a number. Small ones are commoner, so that some words repeat and many do not. */
const SHAPES = [
  "git status",
  "git add src/part#/file#.ts",
  'git commit -m "Change number #"',
  "git log --oneline -n #",
  "ls -la",
  "cd project#",
  "vim src/part#/file#.ts",
  "grep -rn word# src | sort | head -n #",
  "ssh web#.example.test",
  "deploy --env stage# --region zone# --tag v#.# --wait",
];

/** @param {number} count */
export function madeUpLines(count) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 0x7fff_ffff;
    return seed / 0x7fff_ffff;
  };
  const shape = () => SHAPES[Math.floor(random() * SHAPES.length)] ?? "";
  return Array.from({ length: count }, () =>
    shape().replaceAll("#", () => String(Math.floor(1000 ** random()))),
  );
}
