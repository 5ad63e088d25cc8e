"""Every public function of `assessment` names its parameters, and each result describes its fields."""

import ast
import importlib
import inspect
import typing
from dataclasses import fields, is_dataclass
from itertools import pairwise

import pytest

import assessment
from reliability.distributions import Distribution

PUBLIC = [getattr(assessment, name) for name in assessment.__all__]
PARTS = ("calibration", "design_values", "fitting", "systems", "targets", "time", "updating")
RELIABILITY_MODULES = ["reliability", *(f"reliability.{name}" for name in PARTS)]


def results():
    """The public dataclasses, and those that the public functions return."""
    returned = [each.__annotations__.get("return") for each in PUBLIC if inspect.isfunction(each)]
    return list(dict.fromkeys(filter(is_dataclass, [*PUBLIC, *returned])))


def nested_results():
    """The dataclasses that `reliability`'s public functions return, and those in their fields."""
    pending = [
        thing.__annotations__.get("return")
        for module in map(importlib.import_module, RELIABILITY_MODULES)
        for thing in map(module.__dict__.get, module.__all__)
        if inspect.isfunction(thing)
    ]
    found = []
    while pending:
        kind = pending.pop()
        pending += typing.get_args(kind)
        if is_dataclass(kind) and kind not in found and not issubclass(kind, Distribution):
            found.append(kind)
            pending += [field.type for field in fields(kind) if not field.name.startswith("_")]
    return found


@pytest.mark.parametrize("thing", [*filter(inspect.isfunction, PUBLIC), assessment.SectionCapacity])
def test_a_docstring_names_every_parameter(thing):
    assert [name for name in inspect.signature(thing).parameters if f"`{name}`" not in thing.__doc__] == []


@pytest.mark.parametrize("result", [*results(), *nested_results()])
def test_a_result_describes_every_field(result):
    body = ast.parse(inspect.getsource(result)).body[0].body
    bare = [
        line.target.id
        for line, following in pairwise([*body, None])
        if isinstance(line, ast.AnnAssign) and not isinstance(following, ast.Expr)
    ]
    assert [name for name in bare if not name.startswith("_")] == []
