// Fits a log-linear model by Newton's method: the weights that make the right choices likeliest.

export interface Example {
  choices: { features: Record<string, number>; prior: number }[];
  right: number;
}

/** Pulls each weight towards 0, so that a rare feature cannot get a wild one. */
const PENALTY = 3;
const STEPS = 12;

/** Solves `matrix · x = vector` in place, for a matrix that is symmetric and positive. */
function solve(matrix: Float64Array[], vector: Float64Array): Float64Array {
  for (const [at, pivot] of matrix.entries()) {
    for (const [other, row] of matrix.entries()) {
      const factor = other === at ? 0 : (row[at] as number) / (pivot[at] as number);
      for (const column of row.keys())
        row[column] = (row[column] as number) - factor * (pivot[column] as number);
      vector[other] = (vector[other] as number) - factor * (vector[at] as number);
    }
  }
  return vector.map((value, at) => value / (matrix[at]?.[at] as number));
}

interface Choice {
  prior: number;
  indexes: number[];
  values: number[];
}

/** Adds `scale` times the outer product of a sparse vector with itself. */
function addSquare(matrix: Float64Array[], { indexes, values }: Omit<Choice, "prior">, scale: number): void {
  for (let i = 0; i < indexes.length; i++) {
    const row = matrix[indexes[i] as number] as Float64Array;
    const scaled = scale * (values[i] as number);
    for (let j = 0; j < indexes.length; j++)
      (row[indexes[j] as number] as number) += scaled * (values[j] as number);
  }
}

export function fit(examples: Example[]): Record<string, number> {
  const names = [
    ...new Set(examples.flatMap(({ choices }) => choices.flatMap(({ features }) => Object.keys(features)))),
  ].sort();
  const indexOf = new Map(names.map((name, at) => [name, at]));
  const sparse = examples.map(({ choices, right }) => ({
    right,
    choices: choices.map(
      ({ features, prior }): Choice => ({
        prior,
        indexes: Object.keys(features).map((name) => indexOf.get(name) as number),
        values: Object.values(features),
      }),
    ),
  }));
  const weights = new Float64Array(names.length);
  for (let step = 0; step < STEPS; step++) {
    const gradient = weights.map((weight) => -PENALTY * weight);
    const hessian = names.map((_, at) =>
      Float64Array.from(names, (_name, column) => (column === at ? PENALTY : 0)),
    );
    for (const { choices, right } of sparse) {
      const odds = choices.map(({ prior, indexes, values }) =>
        Math.exp(
          indexes.reduce(
            (sum, index, at) => sum + (weights[index] as number) * (values[at] as number),
            prior,
          ),
        ),
      );
      const total = odds.reduce((sum, each) => sum + each, 0);
      const mean = new Map<number, number>();
      for (const [nth, choice] of choices.entries()) {
        const chance = (odds[nth] as number) / total;
        if (chance < 1e-4 && nth !== right) continue;
        addSquare(hessian, choice, chance);
        for (const [at, index] of choice.indexes.entries()) {
          const value = choice.values[at] as number;
          mean.set(index, (mean.get(index) ?? 0) + chance * value);
          (gradient[index] as number) += (Number(nth === right) - chance) * value;
        }
      }
      addSquare(hessian, { indexes: [...mean.keys()], values: [...mean.values()] }, -1);
    }
    const change = solve(hessian, gradient);
    // Far from the answer, a whole step overshoots.
    const scale = Math.min(1, 1 / Math.max(...change.map(Math.abs)));
    for (const at of weights.keys()) (weights[at] as number) += scale * (change[at] as number);
  }
  return Object.fromEntries(names.map((name, at) => [name, Math.round((weights[at] as number) * 100) / 100]));
}
