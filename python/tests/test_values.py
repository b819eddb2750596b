import math
from dataclasses import dataclass
from fractions import Fraction

import numpy
import pytest

import ketvm


def echo(type, value):
    source = f"struct Pair {{ count : BigInt, span : Range }} function Main(x : {type}) : {type} {{ x }}"
    return ketvm.compile(sources=source).run(args={"x": value}).value


@pytest.mark.parametrize(
    ("type", "value"),
    [
        ("Int", 2**63 - 1),
        ("Int", -(2**63)),
        ("Int", 2**53 + 1),
        ("BigInt", 7),
        ("BigInt", -(3**500)),
        ("Double", 1.0),
        ("Double", -0.0),
        ("Double", 1e300),
        ("Double", 2.0**60),
        ("Double", -math.inf),
        ("Double", math.nan),
        ("Bool", True),
        ("String", "123"),
        ("String", '"); fail "{x}\\\n\x00é😀'),
        ("Result", 1),
        ("Pauli", "Y"),
        ("Range", range(9, 0, -2)),
        ("Unit", ()),
        ("(Int, (Double, String))[]", [(2**62, (2.0, "a"))]),
        ("Pair", {"count": 2**70, "span": range(1, 4)}),
    ],
)
def test_a_value_comes_back_as_it_went(type, value):
    assert repr(echo(type, value)) == repr(value)


def test_a_bigint_may_have_more_digits_than_python_parses():
    assert echo("BigInt", -(7**20000)) == -(7**20000)


@dataclass
class Pair:
    count: int
    span: str


@pytest.mark.parametrize(
    ("type", "value", "expected"),
    [
        ("Double[]", numpy.linspace(0, 1, 5)[::2], [0.0, 0.5, 1.0]),
        ("Double[]", numpy.array([0.5, numpy.inf], ">f4"), [0.5, math.inf]),
        ("Double[][]", numpy.eye(2), [[1.0, 0.0], [0.0, 1.0]]),
        ("Int[]", numpy.array([2**62 + 1, -1]), [2**62 + 1, -1]),
        ("Bool[]", numpy.array([True, False]), [True, False]),
        ("Int", numpy.int8(3), 3),
        ("Double", numpy.float32(0.5), 0.5),
        ("Double", Fraction(1, 4), 0.25),
        ("Int[]", range(3), [0, 1, 2]),
        ("Int[]", (n for n in (4, 5)), [4, 5]),
        ("Std.Math.Complex", 1 - 2j, {"Real": 1.0, "Imag": -2.0}),
        ("Pair", Pair(1, "2..3"), {"count": 1, "span": range(2, 4)}),
    ],
)
def test_other_forms_of_arguments(type, value, expected):
    assert echo(type, value) == expected


def test_bad_arguments_are_named():
    with pytest.raises(ketvm.UsageError, match="Argument x must have the type Int"):
        echo("Int", 2**63)
    with pytest.raises(ketvm.UsageError, match="type object"):
        echo("Int", object())
    loop = []
    loop.append(loop)
    with pytest.raises(ketvm.UsageError, match="holds itself"):
        echo("Int[]", loop)


def test_no_key_of_a_result_is_renamed_or_lost():
    for text in ["camelCase", "__proto__", "dump"]:
        program = ketvm.compile(sources="function Main(someText : String) : String { someText }")
        assert program.run(args={"someText": text}).counts == {text: 1}
