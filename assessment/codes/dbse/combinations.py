"""DB-SE 4.2.2: the factor on each action in every combination of a design situation.

A combination maps action names to factors; an action that is absent from it has no entry. Their number
doubles with each action. An effect that is linear in the actions needs only an envelope for each leading
action, in which every action takes whichever of its two factors is worse.
"""

from collections.abc import Iterator, Mapping
from itertools import compress, product

from assessment.codes.dbse.concurrence import INDEPENDENT, Concurrence, Turn
from assessment.codes.dbse.factors import Gamma, Psi
from assessment.codes.dbse.serviceability import characteristic, frequent

Combination = dict[str, float]
Envelope = dict[str, tuple[float, float]]
"""Each action's factor where it is unfavourable, and where it is favourable."""


def persistent(
    gamma: Mapping[str, Gamma], psi: Mapping[str, Psi], concurrence: Concurrence = INDEPENDENT
) -> list[Combination]:
    """DB-SE 4.2.2, eq. 4.3: the combinations of a persistent or transient situation.

    Actions in `psi` are variable, and each leads in turn. The others in `gamma` are permanent.
    """
    permanent = {name: tuple(pair) for name, pair in gamma.items() if name not in psi}
    leading = {name: gamma[name].unfavourable for name in psi}
    accompanying = {name: gamma[name].unfavourable * psi[name].combination for name in psi}
    return _cross(_alternatives(permanent), _each_leading(leading, accompanying, concurrence), concurrence)


def accidental(
    action: str, permanent: list[str], psi: Mapping[str, Psi], concurrence: Concurrence = INDEPENDENT
) -> list[Combination]:
    """DB-SE 4.2.2, eq. 4.4: the combinations of the situation that the accidental `action` defines.

    Every γ, of permanent actions too, is 1 if unfavourable and 0 if favourable (4.2.2.2).
    """
    fixed = {action: (1.0,), **dict.fromkeys(permanent, (1.0, 0.0))}
    leading = {name: values.frequent for name, values in psi.items()}
    accompanying = {name: values.quasi_permanent for name, values in psi.items()}
    return _cross(_alternatives(fixed), _each_leading(leading, accompanying, concurrence), concurrence)


def seismic(
    action: str, permanent: list[str], psi: Mapping[str, Psi], concurrence: Concurrence = INDEPENDENT
) -> list[Combination]:
    """DB-SE 4.2.2, eq. 4.5: the combinations of the situation that the seismic `action` defines.

    Each variable action is also taken as absent, since it can be favourable.
    """
    fixed = dict.fromkeys([action, *permanent], (1.0,))
    variable = {name: (values.quasi_permanent, 0.0) for name, values in psi.items()}
    return _cross(_alternatives(fixed), _alternatives(variable), concurrence)


def persistent_envelope(gamma: Mapping[str, Gamma], psi: Mapping[str, Psi], turn: Turn) -> Envelope:
    """The variable actions of eq. 4.3: eq. 4.6 times γ, or absent."""
    return {name: (gamma[name].unfavourable * part, 0.0) for name, part in characteristic(psi, turn).items()}


def event_envelope(psi: Mapping[str, Psi], turn: Turn) -> Envelope:
    """The variable actions of eq. 4.4, or of eq. 4.5 if none leads: those of eq. 4.7, or absent."""
    return {name: (part, 0.0) for name, part in frequent(psi, turn).items()}


def _alternatives(choices: Mapping[str, tuple[float, ...]]) -> Iterator[Combination]:
    for factors in product(*choices.values()):
        yield {name: factor for name, factor in zip(choices, factors, strict=True) if factor}


def _each_leading(
    leading: Mapping[str, float], accompanying: Mapping[str, float], concurrence: Concurrence
) -> Iterator[Combination]:
    """Any part of the leading action may be absent, but not all of them."""
    for parts in concurrence.as_one(leading):
        others = {name: (value, 0.0) for name, value in accompanying.items() if name not in parts}
        for is_present in product((True, False), repeat=len(parts)):
            if present := {name: (leading[name],) for name in compress(parts, is_present)}:
                yield from _alternatives(present | others)
    yield {}


def _cross(
    fixed: Iterator[Combination], variable: Iterator[Combination], concurrence: Concurrence
) -> list[Combination]:
    joined = ({**one, **other} for one, other in product(fixed, filter(concurrence.allows, variable)))
    return list({frozenset(combination.items()): combination for combination in joined}.values())
