"""The QDK's helpers for testing Q# from Python."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ._context import Context
from ._modern import context_for
from ._namespace import Callable
from ._types import QSharpError

_ON_STATE = """{
    operation OnState(act : Qubit[] => Unit, count : Int, amplitudes : Double[]) : Unit {
        use register = Qubit[count];
        if Length(amplitudes) > 1 { Std.StatePreparation.PreparePureStateD(amplitudes, register); }
        act(register);
        Std.Diagnostics.DumpMachine();
        ResetAll(register);
    }
    OnState
}"""


def dump_operation_on_state(
    op: Callable | str, num_qubits: int, initial_state: Sequence[float] | None = None, context: Context | None = None
) -> list[complex]:
    """The amplitudes that an operation on a `Qubit[]` makes of some real ones."""
    context = context or context_for(op)
    arguments = (
        context._register_operation(op),
        num_qubits,
        () if initial_state is None else initial_state,
    )
    (shot,) = context.run(context.eval(_ON_STATE), 1, *arguments, save_events=True)
    return list(shot["dumps"][-1].as_dense_state())


class ArithmeticOpTester:
    """Runs an operation on registers of these sizes, from whole numbers to whole numbers."""

    def __init__(self, op: Callable | str, arg_sizes: Sequence[int], context: Context | None = None) -> None:
        context = context or context_for(op)
        self._sizes = list(arg_sizes)
        self._operation = context.eval(op) if isinstance(op, str) else op
        self._test = context.eval(f"""{{
            operation Test(act : ({", ".join("Qubit[]" for _ in arg_sizes)}) => Unit, sizes : Int[], inputs : BigInt[]) : BigInt[] {{
                let spread = registers => act({", ".join(f"registers[{i}]" for i in range(len(arg_sizes)))});
                Std.ArithmeticTestUtils.TestArithmeticOp(spread, sizes, inputs)
            }}
            Test
        }}""")

    def run(self, args: Sequence[int]) -> list[int]:
        if len(args) != len(self._sizes):
            raise AssertionError(f"Must pass exactly {len(self._sizes)} inputs")
        return list(self._test(self._operation, self._sizes, args))

    @staticmethod
    def run_op(
        op: Callable | str, arg_sizes: Sequence[int], args: Sequence[int], context: Context | None = None
    ) -> list[int]:
        return ArithmeticOpTester(op, arg_sizes, context).run(args)

    @staticmethod
    def run_unary_op(op: Callable | str, arg_size: int, arg: int, context: Context | None = None) -> int:
        return ArithmeticOpTester(op, [arg_size], context).run([arg])[0]


def run_tests(
    *, context: Context | None = None, seed: int | None = None, regex: str | None = None, verbose: int = 1
) -> None:
    """Runs the `@Test` callables whose names match, and raises a RuntimeError if any fails."""
    context = context or context_for()
    tests = [it for it in context._session.callables() if it.is_test and re.search(regex or "", it.name)]
    failures = []
    for test in tests:
        try:
            context.run(Callable(context, test), 1, seed=seed, save_events=verbose < 3)
            if verbose >= 2:
                print(f"PASSED: {test.name}")
        except QSharpError as error:
            failures.append(f"FAILED: {test.name}\n{error}")
    if verbose >= 1:
        print(*failures, f"Finished tests: {len(tests) - len(failures)} passed, {len(failures)} failed.", sep="\n")
    if failures:
        raise RuntimeError("\n".join([f"{len(failures)} test(s) failed", *failures]))
