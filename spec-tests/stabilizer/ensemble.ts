// A state on every back end and kernel set at once. They must all give the same answers.
import assert from "node:assert/strict";
import { createStabilizer } from "../../vm/stabilizer";
import { bitOf, CONFIGURATIONS } from "./reference";

const SAME = ["gate", "exp", "unitary", "pauli", "site", "strike", "measure", "project", "clear", "drawBelow"];

export function everyBackend(block, limits) {
  return ensemble(CONFIGURATIONS.map(([, options]) => createStabilizer(options, block, limits)));
}

export function probabilityIn(answer, lane) {
  return typeof answer === "number" ? answer : answer instanceof Int32Array ? +bitOf(answer, lane) : answer[lane];
}

function agreed(answers, method) {
  answers.forEach((answer, i) => assert.deepEqual(answer, answers[0], `${method} on ${CONFIGURATIONS[i][0]}`));
  return answers[0];
}

/** Answers that vary by lane come as a function of the lane. */
function ensemble(states) {
  const ask = (method, args = []) => states.map((state) => state[method](...args));
  const signature = (method) => () => {
    const signatures = ask(method);
    return agreed(
      signatures.map((text) => text === undefined),
      method,
    )
      ? undefined
      : signatures.join("|");
  };
  const same = [...SAME, "drawCount", "dispose"].map((method) => [
    method,
    (...args) => agreed(ask(method, args), method),
  ]);
  return {
    ...Object.fromEntries(same),
    states,
    probability(...args) {
      const answers = ask("probability", args);
      return (lane) => {
        const [first, ...others] = answers.map((answer) => probabilityIn(answer, lane));
        for (const other of others) assert.ok(Math.abs(other - first) <= 1e-12 + 1e-9 * first, `${other} and ${first}`);
        return first;
      };
    },
    drawUniform(where) {
      const answers = ask("drawUniform", [where]);
      return (lane) =>
        agreed(
          answers.map((draws) => draws[lane]),
          "drawUniform",
        );
    },
    split: (where) => ensemble(ask("split", [where])),
    clone: () => ensemble(ask("clone")),
    absorb: (other) =>
      agreed(
        states.map((state, i) => state.absorb(other.states[i])),
        "absorb",
      ),
    signature: signature("signature"),
    exactSignature: signature("exactSignature"),
  };
}
