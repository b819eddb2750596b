"""The calls of the classic `qsharp` package, each in a folder of its own."""

import pytest

SAMPLE = """
namespace Demo.Parts {
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Diagnostics;
    newtype Pair = (First : Int, Second : Pauli);

    operation Flip(count : Int, (name : String, loud : Bool)) : (Result[], String) {
        using (qs = Qubit[count]) {
            X(qs[0]);
            CCNOT(qs[0], qs[1], qs[2]);
            if (loud) { Message($"{name} {loud}"); DumpMachine(); }
            let results = [M(qs[0]), M(qs[1])];
            X(qs[0]);
            return (results, name);
        }
    }
    function Echo(pair : Pair) : Pair { return pair; }
    function Refuse() : Unit { fail "refused"; }
}
"""


@pytest.fixture
def host(python):
    return lambda script, **files: python(
        script, files=files or {"inner/Sample.qs": SAMPLE}, arguments=["-m", "ketvm", "host.py"]
    ).splitlines()


def test_operations_are_imported_from_the_folder(host):
    script = """
        import qsharp
        from Demo.Parts import Echo, Flip, Refuse
        import Demo
        print(Flip.simulate(count=3, name="a", loud=True), Demo.Parts.Flip is Flip)
        print(Flip.toffoli_simulate(count=500, name="", loud=False))
        print(Flip.estimate_resources(count=3, name="", loud=False))
        pair = Echo(pair=(1, qsharp.Pauli.Y))
        print(pair, pair[1] == qsharp.Pauli.Y, qsharp.Pauli.Z != pair[1], Echo(pair=pair) == pair)
        with qsharp.capture_diagnostics() as dumps:
            Flip(count=3, name="b", loud=True)
        print([it["Real"] for it in dumps[0]["amplitudes"].values()][:3])
        try:
            Refuse.simulate()
        except qsharp.IQSharpError as error:
            print(error.line, "refused" in str(error))
    """
    metrics = {"CNOT": 10, "QubitClifford": 4, "R": 0, "Measure": 2, "T": 7, "Depth": 5}
    assert host(script) == [
        "a True",
        "|1⟩\t1.0000+0.0000𝑖",
        "([1, 0], 'a') True",
        "([1, 0], '')",
        str(metrics | {"Width": 3, "QubitCount": 3, "BorrowedWidth": 0}),
        "(1, 3) True True True",
        "b True",
        "[0.0, 1.0, 0.0]",
        "18 True",
    ]


def test_compile_and_reload(host):
    script = """
        import qsharp
        from Lib import Version
        first, second = qsharp.compile('''
            open Lib;
            operation First() : Result { using (q = Qubit()) { X(q); let r = M(q); Reset(q); return r; } }
            function Second() : Int { return 10 * Version(); }
        ''')
        print(first.simulate(), second.simulate())
        open("Lib.qs", "w").write("namespace Lib { function Version() : Int { return 2; } }")
        qsharp.reload()
        print(Version(), second(), qsharp.get_workspace_operations(), len(qsharp.get_available_operations()))
    """
    files = {"Lib.qs": "namespace Lib { function Version() : Int { return 1; } }"}
    assert host(script, **files) == ["1 10", "2 20 ['Lib.Version'] 3"]


def test_a_file_that_does_not_compile_breaks_only_its_own_import(host):
    script = """
        import qsharp
        for name in ["no_such_module", "Broken"]:
            try:
                __import__(name)
            except Exception as error:
                print(type(error).__name__, "Broken.qs:1:" in str(error))
        from Demo.Parts import Echo
        print(Echo(pair=(1, 0)))
    """
    files = {"Broken.qs": "namespace Broken { function F() : Int { return nope; } }", "Sample.qs": SAMPLE}
    assert host(script, **files) == ["ModuleNotFoundError False", "IQSharpError True", "(1, 0)"]
