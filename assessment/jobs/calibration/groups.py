"""The file's groups as the calibration takes them: one from each kind, laid over the top of the file."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.core.errors import InputError, words_of
from assessment.core.text import Words
from assessment.core.wording import phrase, tr
from assessment.files.toml import suggestion
from assessment.jobs.calibration.members import member_rows
from assessment.jobs.calibration.schema import CalibrationFile, GroupTable, Part
from reliability.arrays import Array, Values
from reliability.calibration import Group
from reliability.calibration.model import require_few_enough
from reliability.distributions import Distribution
from reliability.distributions.named import build
from reliability.errors import ModelError
from reliability.expressions import Expression

MAX_GROUPS = 500


@dataclass(frozen=True)
class Combination:
    """The top of the file, then one group of each kind. What a later one says replaces an earlier one's."""

    file: CalibrationFile
    chosen: tuple[GroupTable, ...]

    @property
    def name(self) -> str:
        return ", ".join(group.name for group in self.chosen)

    @property
    def parts(self) -> tuple[Part, ...]:
        return (self.file, *self.chosen)

    def last(self, read: Callable[[Any], Any]) -> Any:
        return next((value for part in reversed(self.parts) if (value := read(part)) is not None), None)

    def merged(self, key: str) -> dict[str, Any]:
        return {name: value for part in self.parts for name, value in getattr(part, key).items()}

    def place(self, keys: str) -> Words:
        """Where the file says what `keys`, such as "design.equation[2]", stand for in this combination."""
        for group in reversed(self.chosen):
            node: Any = group.model_dump(exclude_unset=True)
            for key in keys.partition("[")[0].split("."):
                node = node.get(key) if isinstance(node, dict) else None
            if node is not None:
                return f"groups[{group.name!r}].{keys}"
        return phrase("{keys} (for {group})", keys=keys, group=self.name) if self.chosen else keys

    @contextmanager
    def faults_at(self, keys: str) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            raise InputError(words_of(error), self.place(keys)) from None


def combinations(file: CalibrationFile) -> list[Combination]:
    kinds: dict[str | None, list[GroupTable]] = {}
    names = set()
    for group in file.groups:
        if group.name in names:
            raise InputError(tr("another group has this name"), f"groups[{group.name!r}]")
        names.add(group.name)
        kinds.setdefault(group.kind, []).append(group)
    if None in kinds and len(kinds) > 1:
        raise InputError(
            tr("missing; give every group a kind, or none"), f"groups[{kinds[None][0].name!r}].kind"
        )
    if (count := math.prod(map(len, kinds.values()))) > MAX_GROUPS:
        raise InputError(
            phrase(
                "they make {count:,} combinations, and the limit is {limit}", count=count, limit=MAX_GROUPS
            ),
            "groups",
        )
    return [Combination(file, chosen) for chosen in itertools.product(*kinds.values())]


def build_groups(file: CalibrationFile) -> Iterator[Group]:
    members = 0
    for combination in combinations(file):
        group = _group(combination)
        require_few_enough(members := members + np.size(group.weights))
        yield group


def _group(combination: Combination) -> Group:
    required = {
        "design.parameter": combination.last(lambda part: part.design.parameter),
        "design.equation": combination.last(lambda part: part.design.equation),
        "limit_state.g": combination.last(lambda part: part.limit_state and part.limit_state.g),
    }
    for keys, value in required.items():
        if value is None:
            raise InputError(tr("missing, and it is required"), combination.place(keys))
    parameter, equation, g = required.values()
    written = {
        name: row.model_dump(exclude_none=True) for name, row in combination.merged("variables").items()
    }
    aliases = {name: factor for group in combination.chosen for name, factor in group.factors.items()}
    defined = {parameter, *written, *aliases, *combination.file.factors}
    wanted = [name for name in _names_used(combination, equation, g, written) if name not in defined]
    rows = member_rows(
        combination.merged("members"), combination.last(lambda part: part.member_table), wanted
    )
    variables, characteristic = {}, {}
    for name, keys in written.items():
        with combination.faults_at(f"variables.{name}"):
            variables[name], characteristic[name] = _variable(keys, rows.values)
    weights = rows.weights
    for part in combination.parts:
        place = f"groups[{part.name!r}].weight" if isinstance(part, GroupTable) else "weight"
        weights = weights * _weight(part.weight, rows.values, place)
    lower, upper = combination.last(lambda p: p.design.lower), combination.last(lambda p: p.design.upper)
    own_targets = [group.target_beta for group in combination.chosen if group.target_beta is not None]
    return Group(
        name=combination.name,
        members=rows.values,
        labels=rows.labels,
        weights=weights,
        variables=variables,
        characteristic=characteristic,
        dependence=[pair.build() for part in combination.parts for pair in part.correlations],
        parameter=parameter,
        parameter_range=(0.0 if lower is None else lower, math.inf if upper is None else upper),
        equation=equation,
        g=g,
        aliases=aliases,
        target_beta=own_targets[-1] if own_targets else None,
    )


def _names_used(
    combination: Combination, equation: tuple[str, ...], g: tuple[str, ...], variables: Mapping[str, Any]
) -> list[str]:
    texts: list[tuple[str, Any]] = [("weight", part.weight) for part in combination.parts]
    for keys, several in (("design.equation", equation), ("limit_state.g", g)):
        texts += [(f"{keys}[{n}]" if len(several) > 1 else keys, text) for n, text in enumerate(several, 1)]
    for name, row in variables.items():
        texts += [(f"variables.{name}.{key}", value) for key, value in row.items() if key != "distribution"]
    names = [] if combination.file.load_ratio is None else [combination.file.load_ratio]
    for keys, text in texts:
        if isinstance(text, str):
            with combination.faults_at(keys):
                names += Expression(text).names
    return list(dict.fromkeys(names))


def _per_member(given: float | str, members: Mapping[str, Array]) -> Values:
    if not isinstance(given, str):
        return given
    expression = Expression(given)
    for name in expression.names:
        if name not in members:
            raise ModelError(
                phrase(
                    "'{name}' is not a number of the members; {hint}",
                    name=name[:60],
                    hint=suggestion(name, members),
                )
            )
    return expression.value(members)


def _weight(given: float | str, members: Mapping[str, Array], place: str) -> Values:
    try:
        weight = _per_member(given, members)
    except ModelError as error:
        raise InputError(words_of(error), place) from None
    if not np.all(np.isfinite(weight) & (weight >= 0)):
        raise InputError(tr("must be zero or a positive number for every member"), place)
    return weight


def _variable(keys: Mapping[str, Any], members: Mapping[str, Array]) -> tuple[Distribution, Values]:
    """The distribution and its characteristic value: as given, at `fractile`, or else the mean."""
    numbers = {key: _per_member(value, members) for key, value in keys.items() if key != "distribution"}
    if "characteristic" in numbers and "fractile" in numbers:
        if "mean" in numbers:
            raise ModelError(tr("mean, characteristic and fractile are one too many: give two of them"))
        return build(keys["distribution"], **numbers), numbers["characteristic"]
    characteristic, fractile = numbers.pop("characteristic", None), numbers.pop("fractile", None)
    variable = build(keys["distribution"], **numbers)
    if fractile is None:
        return variable, variable.mean if characteristic is None else characteristic
    if not np.all((fractile > 0) & (fractile < 1)):
        raise ModelError(tr("fractile is a probability between 0 and 1, such as 0.05"))
    return variable, variable.quantile(fractile)
