// Gates with more controls than qelib1.inc has, built from n^2 of its own with no clean ancilla.

/** `mcp<n>(t)` is a phase on the state in which n controls and a target are all 1. It needs `mcp<n-1>`. */
export function phaseDefinition(count: number): string {
  const controls = names(count);
  const rest = controls.slice(0, -1);
  const last = controls[count - 1];
  const flip = borrowingFlip(rest, last, ["x0"]);
  const smaller = count === 2 ? "cu1" : `mcp${count - 1}`;
  const body = [`cu1(a/2) ${last},x0;`, ...flip, `cu1(-a/2) ${last},x0;`, ...flip, `${smaller}(a/2) ${rest},x0;`];
  return `gate mcp${count}(a) ${controls},x0 { ${body.join(" ")} }`;
}

/** `mcx<n>` is X with n controls. It needs `mcp<n>`. */
export function flipDefinition(count: number): string {
  const qubits = `${names(count)},x0`;
  return `gate mcx${count} ${qubits} { h x0; mcp${count}(pi) ${qubits}; h x0; }`;
}

function names(count: number): string[] {
  return Array.from({ length: count }, (_, i) => `k${i}`);
}

/** A multiply controlled X that borrows spare qubits in any state, and restores them. */
function borrowingFlip(controls: readonly string[], target: string, spare: readonly string[]): string[] {
  const count = controls.length;
  if (count <= 2) return [`${"c".repeat(count)}x ${controls},${target};`];
  if (spare.length < count - 2) {
    const first = controls.slice(0, Math.ceil(count / 2));
    const second = controls.slice(first.length);
    const halves = [
      ...borrowingFlip(first, spare[0], [...second, target]),
      ...borrowingFlip([...second, spare[0]], target, first),
    ];
    return [...halves, ...halves];
  }
  const chain = [...spare.slice(0, count - 2), target];
  const rungs = chain.map((qubit, i) => `ccx ${controls[i + 1]},${i === 0 ? controls[0] : chain[i - 1]},${qubit};`);
  const downAndUp = (ladder: string[]): string[] => [...ladder.slice(1).reverse(), ...ladder];
  return [...downAndUp(rungs), ...downAndUp(rungs.slice(0, -1))];
}
