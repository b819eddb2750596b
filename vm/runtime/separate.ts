import type { Amplitudes } from "../quantum/state";

/**
 * The state of the first `width` qubits of a state; undefined if they are entangled with the rest. As in the QDK, its
 * phase is the one that it has beside the lowest basis state of the rest.
 */
export function separate({ labels, values }: Amplitudes, width: number, tolerance: number): Amplitudes | undefined {
  // Seen as a matrix with a column for each basis state of the rest, a product state has all its columns parallel.
  const columns = new Map<string, Column>();
  labels.forEach((label, i) => {
    const rest = label.slice(width);
    const column = columns.get(rest) ?? { terms: [], weight: 0 };
    columns.set(rest, column);
    column.terms.push(i);
    column.weight += values[2 * i] ** 2 + values[2 * i + 1] ** 2;
  });
  const visible = [...columns].filter(([, { weight }]) => weight > tolerance / columns.size);
  const [, chosen] = visible.reduce((lowest, next) => (next[0] < lowest[0] ? next : lowest));
  const norm = Math.sqrt(chosen.weight);
  const part: Amplitudes = {
    labels: chosen.terms.map((i) => labels[i].slice(0, width)),
    values: Float64Array.from(chosen.terms.flatMap((i) => [values[2 * i] / norm, values[2 * i + 1] / norm])),
  };

  const rows = new Map(part.labels.map((label, row) => [label, row]));
  let stray = 0;
  for (const { terms, weight } of columns.values()) {
    let re = 0;
    let im = 0;
    for (const i of terms) {
      const row = rows.get(labels[i].slice(0, width));
      if (row === undefined) continue;
      re += part.values[2 * row] * values[2 * i] + part.values[2 * row + 1] * values[2 * i + 1];
      im += part.values[2 * row] * values[2 * i + 1] - part.values[2 * row + 1] * values[2 * i];
    }
    stray += weight - re * re - im * im;
  }
  return stray > tolerance ? undefined : part;
}

interface Column {
  readonly terms: number[];
  weight: number;
}
