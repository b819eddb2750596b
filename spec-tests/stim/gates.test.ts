// Each instruction against what the gate references say of it.
import test from "ava";
import { instructionTable } from "../../frontend/stim/gates";
import { compileStim, distance, distributionOf } from "./support";

/** What each Clifford gate makes of X and of Z on its first qubit, and then on its second. */
const images = {
  "CNOT CX ZCX": "+XX +ZI +IX +ZZ",
  CXSWAP: "+XX +IZ +XI +ZZ",
  "CY ZCY": "+XY +ZI +ZX +ZZ",
  "CZ ZCZ": "+XZ +ZI +ZX +IZ",
  "CZSWAP SWAPCZ": "+ZX +IZ +XZ +ZI",
  C_NXYZ: "-Y -X",
  C_NZYX: "-Z -Y",
  C_XNYZ: "-Y +X",
  C_XYNZ: "+Y -X",
  C_XYZ: "+Y +X",
  C_ZNYX: "+Z -Y",
  C_ZYNX: "-Z +Y",
  C_ZYX: "+Z +Y",
  "H H_XZ": "+Z +X",
  H_NXY: "-Y -Z",
  H_NXZ: "-Z -X",
  H_NYZ: "-X -Y",
  H_XY: "+Y -Z",
  H_YZ: "-X +Y",
  I: "+X +Z",
  II: "+XI +ZI +IX +IZ",
  ISWAP: "+ZY +IZ +YZ +ZI",
  ISWAP_DAG: "-ZY +IZ -YZ +ZI",
  "S SQRT_Z": "+Y +Z",
  SQRT_X: "+X -Y",
  SQRT_XX: "+XI -YX +IX -XY",
  SQRT_XX_DAG: "+XI +YX +IX +XY",
  SQRT_X_DAG: "+X +Y",
  SQRT_Y: "-Z +X",
  SQRT_YY: "-ZY +XY -YZ +YX",
  SQRT_YY_DAG: "+ZY -XY +YZ -YX",
  SQRT_Y_DAG: "+Z -X",
  SQRT_ZZ: "+YZ +ZI +ZY +IZ",
  SQRT_ZZ_DAG: "-YZ +ZI -ZY +IZ",
  SWAP: "+IX +IZ +XI +ZI",
  SWAPCX: "+IX +ZZ +XX +ZI",
  "SQRT_Z_DAG S_DAG": "-Y +Z",
  X: "+X -Z",
  XCX: "+XI +ZX +IX +XZ",
  XCY: "+XI +ZY +XX +XZ",
  XCZ: "+XI +ZZ +XX +IZ",
  Y: "-X -Z",
  YCX: "+XX +ZX +IX +YZ",
  YCY: "+XY +ZY +YX +YZ",
  YCZ: "+XZ +ZZ +YX +IZ",
  Z: "-X +Z",
};

test("every Clifford gate maps the Paulis as it should", async (t) => {
  for (const [names, text] of Object.entries(images)) {
    for (const name of names.split(" ")) {
      const all = text.split(" ");
      // Each qubit has a partner in a Bell pair, so the images are all measured at once.
      const products = all.map(([sign, ...letters], i) => {
        const factors = letters.flatMap((letter, qubit) => (letter === "I" ? [] : letter + qubit));
        return `${sign === "-" ? "!" : ""}${factors.join("*")}*${"XZ"[i % 2]}${2 + (i >> 1)}`;
      });
      // A line with one gate compiles in another way than a line with more.
      const more = all.length === 2 ? "0 4" : "0 1 4 5";
      t.deepEqual(
        Object.keys(await distributionOf(`H 2 3; CX 2 0 3 1; ${name} ${more}; MPP ${products.join(" ")}`)),
        ["0".repeat(all.length)],
        name,
      );
      const circuit = `H 2 3; CX 2 0 3 1; ${name} ${all.length === 2 ? "0" : "0 1"}; MPP ${products.join(" ")}`;
      t.deepEqual(Object.keys(await distributionOf(circuit)), ["0".repeat(all.length)], name);
    }
  }
});

const sine = (halfTurns: number) => Math.sin((Math.PI * halfTurns) / 2) ** 2;
const coin = (p: number) => ({ 0: 1 - p, 1: p });
const fifteen = Array.from({ length: 15 }, (_, i) => (i + 1) / 1000).join(", ");

const cases: Record<string, Record<string, number>> = {
  "X 1; M 0 1 !0 !1; MZ 1": { "01101": 1 },
  "RX 0; RY 1; Z 0 1; MX 0; MY 1; MRX 0 0; MRY !1 1; X 2; MR 2; MRZ 2; X 2; RZ 2; X 3; R 3; M 2 3": { "1110001000": 1 },
  "MRX 0; MX 0": { "00": 0.5, "10": 0.5 },
  "MRY(0.25) 0; MY 0": { "00": 0.5, "10": 0.5 },
  "M(0.125) 0; M 0": { "00": 0.875, "10": 0.125 },
  "X 0; MR(0.125) !0; M 0": { "00": 0.875, "10": 0.125 },
  "H 0; CX 0 1; MXX 0 1 !0 1; MYY 0 1 !0 !1; MZZ 1 0": { "01110": 1 },
  "MZZ(0.25) 0 1": coin(0.25),
  "H 0; CX 0 1; MPP X0*X1 X0 * Z0*X1*Z1 !Z0*!Z1 X0*X0 X0*Y0*X0*Y0": { "00001": 1 },
  "MPAD 0 1 1; MPAD(0.25) 1": { "0111": 0.75, "0110": 0.25 },
  "RX 0; SPP Z0; MY 0; RX 0; SPP_DAG Z0; MY 0; RX 0; SPP !Z0; MY 0": { "011": 1 },
  "SPP X0*Y1*Z2; MPP Y0*Y1*Z2": coin(1),
  "X_ERROR(0.1) 0; Z_ERROR(0.3) 0; M 0": coin(0.1),
  "RX 0; X_ERROR(0.1) 0; Y_ERROR(0.2) 0; MX 0": coin(0.2),
  "DEPOLARIZE1(0.3) 0; M 0": coin(0.2),
  "DEPOLARIZE2(0.15) 0 1; M 0 1": { "00": 0.88, "01": 0.04, "10": 0.04, "11": 0.04 },
  "DEPOLARIZE3(0.63) 0 1 2; M 2": coin(0.32),
  "RX 0; PAULI_CHANNEL_1(0.1, 0.2, 0.4) 0; MX 0": coin(0.6),
  [`PAULI_CHANNEL_2(${fifteen}) 0 1; M 0 1`]: { "00": 0.91, "01": 0.03, "10": 0.03, "11": 0.03 },
  [`RX 0; PAULI_CHANNEL_2(${fifteen}) 0 1; MX 0`]: coin(0.092),
  [`PAULI_CHANNEL_3(0.25${", 0".repeat(62)}) 0 1 2; M 0 1 2`]: { "000": 0.75, "001": 0.25 },
  "E(0.5) X0 Y1; ELSE_CORRELATED_ERROR(0.5) X1; M 0 1": { "11": 0.5, "01": 0.25, "00": 0.25 },
  "CORRELATED_ERROR(0.5) X0; M 0; REPEAT 2 {; ELSE_CORRELATED_ERROR(0.5) X1;}; M 1": {
    "10": 0.5,
    "01": 0.375,
    "00": 0.125,
  },
  "E(0.25); ELSE_CORRELATED_ERROR(1) X0; M 0": coin(0.75),
  "HERALDED_ERASE(0.2) 0; M 0": { "00": 0.8, "10": 0.1, "11": 0.1 },
  "HERALDED_PAULI_CHANNEL_1(0.1, 0.2, 0, 0.3) 0; M 0": { "00": 0.4, "10": 0.4, "11": 0.2 },
  "I_ERROR(0.5) 0; II_ERROR 0 1; TICK; QUBIT_COORDS(1, -2.5) 0; SHIFT_COORDS(1); M 0": coin(0),
  "H 0; M 0; CX rec[-1] 1 1 2; CY rec[-1] 3; XCZ 4 rec[-1]; YCZ 5 rec[-1]; M 1 2 3 4 5": {
    "000000": 0.5,
    "111111": 0.5,
  },
  "RX 0 1; MPAD 1 1; CZ rec[-1] 0 1 rec[-2] rec[-1] rec[-2]; MX 0 1": { "1111": 1 },
  "repeat 2 {; x[a tag] 0 # 1; REPEAT 2 { m 0;}; }": { "1100": 1 },
  "RX 0; T 0; MY 0": coin(sine(0.25)),
  "RX 0; T_DAG 0; MY 0": coin(sine(0.75)),
  "RX 0; TPP Z0 Z0*Z1; MY 0; RX 0; TPP_DAG Z0 Z0; MY 0": { "01": 1 },
  "R_X(0.3) 0; MY 0": coin(sine(0.8)),
  "R_Y(0.3) 0; MX 0": coin(sine(0.2)),
  "RX 0; R_Z(0.3) 0; MY 0": coin(sine(0.2)),
  "RX 0; U3(0.5, 0.1, 0.5) 0; MY 0": coin(sine(0.1)),
  "U(0.5, 0.3, 0.9) 0; MY 0": coin(sine(0.2)),
  "RX 0 1; U3(0.5, 0.1, 0.5) 0 1; MY 1": coin(sine(0.1)),
  "R_XX(0.3) 0 1; MPP Y0*X1": coin(sine(0.8)),
  "R_YY(0.3) 0 1; MPP X0*Y1": coin(sine(0.2)),
  "RX 0; R_ZZ(0.3) 0 1; MY 0": coin(sine(0.2)),
  "R_PAULI(0.3) Y0*Z1*X2; MPP X0*X2": coin(sine(0.2)),
  "X 0; CH 0 1; MX 1; X 2; CCX 0 2 3; RX 4; CCZ 0 2 4; M 3; MX 4": { "011": 1 },
};

for (const [circuit, expected] of Object.entries(cases)) {
  test(`${circuit} has its distribution`, async (t) => {
    const exact = await distributionOf(circuit);
    t.true(distance(exact, expected) < 1e-12, JSON.stringify(exact));
    const program = await compileStim(circuit);
    const shots = 4000;
    const { bits, bitsPerShot, bytesPerShot } = await program.sample({
      shots,
      seed: 1,
      threads: 1,
      simulator: "stabilizer",
    });
    const sampled = {};
    for (let shot = 0; shot < shots; shot++) {
      const bit = (_, i: number) => (bits[shot * bytesPerShot + (i >> 3)] >> (i & 7)) & 1;
      const row = Array.from({ length: bitsPerShot }, bit).join("");
      sampled[row] = (sampled[row] ?? 0) + 1 / shots;
    }
    t.true(distance(sampled, expected) < 0.035, JSON.stringify(sampled));
  });
}

test("the cases leave out no instruction", (t) => {
  const named = new Set([...Object.keys(images), ...Object.keys(cases)].join(" ").split(/\W+/));
  const left = [...instructionTable.keys()].filter((name) => !named.has(name));
  t.deepEqual(left, ["DETECTOR", "OBSERVABLE_INCLUDE", "EXP_VAL"]);
});

test("sweep bits are an argument, and are false where it gives none", async (t) => {
  const circuit = "CX sweep[0] 0 sweep[1] 1 sweep[5] 2; M 0 1 2";
  t.deepEqual(await distributionOf(circuit), { "000": 1 });
  t.deepEqual(await distributionOf(circuit, { args: { sweep: [false, true] } }), { "010": 1 });
});

test("detectors and observables look back from each turn of a loop", async (t) => {
  const program = await compileStim(`X 0; M 0; X_ERROR(1) 1
    REPEAT 3 {; X_ERROR(1) 0; M 0; DETECTOR(1, 2) rec[-1]; }
    OBSERVABLE_INCLUDE(1) rec[-1] rec[-4]; OBSERVABLE_INCLUDE(2) Z1; OBSERVABLE_INCLUDE(3) Z1 rec[-1]`);
  const { bits, detectors, observables } = await program.sample({ detectors: true, shots: 300, threads: 1 });
  t.deepEqual([detectors, observables, [...new Set(bits)]], [3, 4, [0b0110101]]);
});

test("a Pauli observable with no definite value stops only the sampling of detectors", async (t) => {
  const program = await compileStim("OBSERVABLE_INCLUDE(0) X0; M 0");
  t.is((await program.sample({ threads: 1 })).bits[0], 0);
  t.like(await program.count(), { measurementCount: 1, failure: undefined });
  await t.throwsAsync(program.sample({ detectors: true, threads: 1 }), { message: /no definite value/ });
});
