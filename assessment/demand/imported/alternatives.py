"""The arrangements of an action, as sums of the load cases of a force table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from assessment.building.actions import Action
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import formula, join, phrase, tr
from assessment.demand.arrangements import AS_GIVEN, NEGATIVE, POSITIVE
from assessment.demand.imported.claims import Claim

MAX_ARRANGEMENTS = 256
OTHER_COMPONENT = 0.3
"""NTC 2008 eq. 7.3.15, EN 1998-1 eqs. 4.18 and 4.19, NCSE-02 3.4."""


@dataclass(frozen=True, kw_only=True)
class Alternatives:
    claims: tuple[Claim, ...]
    names: tuple[Text, ...]
    weights: Array
    """(arrangements, claims)."""
    signs: Array | None = None
    """(arrangements, 6), where the load cases hold only magnitudes."""

    def combine(self, forces: Array) -> Array:
        """From (claims, 6, points) to (arrangements, 6, points). The torque follows the components."""
        if self.signs is None:
            return np.tensordot(self.weights, forces, 1)
        return np.tensordot(np.abs(self.weights), np.abs(forces), 1) * self.signs[:, :, None]


def alternatives(name: str, action: Action, claims: Sequence[Claim]) -> Alternatives:
    signs = None
    if action.kind in ("wind", "temperature", "accidental", "seismic"):
        _refuse_unasked_sums(claims)
    if action.kind != "seismic":
        found = _reversed_too(_cases(claims, range(len(claims))), claims)
        if action.kind == "imposed":
            # The seismic situation takes the first arrangement as the full load.
            sizes = np.array([np.abs(claim.diagram.forces[:2]).sum() for claim in claims])
            found.sort(key=lambda entry: -(np.abs(entry[1]) @ sizes))
    elif all(claim.diagram.is_signed for claim in claims):
        found = _limited(name, _components(claims, (1, -1)))
    else:
        magnitudes = _limited(name, _components(claims, (1,)))
        has_lateral = any(claim.diagram.forces[3:5].any() for claim in claims)
        corners = list(product((1, -1), (1, -1), (1, -1) if has_lateral else (1,)))
        found = [
            (_signed(label, corner, has_lateral), weights)
            for label, weights in magnitudes
            for corner in corners
        ]
        senses = [(N, M, M, lateral, lateral, M) for N, M, lateral in corners]
        signs = np.array(senses * len(magnitudes), float)
    names, weights = zip(*_limited(name, iter(found)), strict=True)
    return Alternatives(claims=tuple(claims), names=names, weights=np.array(weights), signs=signs)


def _refuse_unasked_sums(claims: Sequence[Claim]) -> None:
    for direction in dict.fromkeys(claim.role.direction for claim in claims):
        own = [claim for claim in claims if claim.role.direction == direction]
        if len(own) > 1 and not any(claim.role.case for claim in own):
            cause = phrase(
                "would be added to '{name}', and they could cancel. Give each its own `case` if they "
                "are alternatives, the same one if they act together, or in an earthquake its own "
                "`direction`",
                name=own[0].name,
            )
            raise InputError(cause, f"tables.cases.{own[1].name}")


def _limited(name: str, entries: Iterator[tuple[Text, Array]]) -> list[tuple[Text, Array]]:
    found = [entry for entry, _ in zip(entries, range(MAX_ARRANGEMENTS + 1), strict=False)]
    if len(found) > MAX_ARRANGEMENTS:
        cause = phrase("they give '{name}' more than {limit} arrangements", name=name, limit=MAX_ARRANGEMENTS)
        raise InputError(cause, "tables.cases")
    return found


def _cases(claims: Sequence[Claim], chosen: Sequence[int]) -> dict[str, Array]:
    """The factors on the claims in each case. Those with no case are in all."""
    common = np.zeros(len(claims))
    named: dict[str, Array] = defaultdict(lambda: np.zeros(len(claims)))
    for index in chosen:
        role = claims[index].role
        for weights in [named[case] for case in role.case] if role.case else [common]:
            weights[index] = role.factor
    return {case: common + weights for case, weights in named.items()} or {"": common}


def _reversed_too(cases: dict[str, Array], claims: Sequence[Claim]) -> list[tuple[Text, Array]]:
    turned = np.array([-1 if claim.role.reversible else 1 for claim in claims])
    found = []
    for case, weights in cases.items():
        if np.array_equal(weights, weights * turned):
            found.append((Text.verbatim(case) if case else AS_GIVEN, weights))
        elif case:
            found += [
                (Text.verbatim(case), weights),
                (phrase("{case}, reversed", case=case), weights * turned),
            ]
        else:
            found += [(POSITIVE, weights), (NEGATIVE, weights * turned)]
    return found


def _components(claims: Sequence[Claim], senses: tuple[int, ...]) -> Iterator[tuple[Text, Array]]:
    """Each component of the earthquake in full, with 30% of the others, in each of `senses`."""
    directions: dict[str | None, list[int]] = defaultdict(list)
    for index, claim in enumerate(claims):
        directions[claim.role.direction].append(index)
    if None in directions and len(directions) > 1:
        cause = tr("needs a `direction`, as the other load cases of its earthquake have")
        raise InputError(cause, f"tables.cases.{claims[directions[None][0]].name}")
    options = [
        [(case or direction or "", weights) for case, weights in _cases(claims, chosen).items()]
        for direction, chosen in directions.items()
    ]
    if len(options) == 1 and [case for case, _ in options[0]] == [""]:
        labels = (POSITIVE, NEGATIVE) if len(senses) > 1 else (Text.verbatim(""),)
        yield from ((label, sense * options[0][0][1]) for label, sense in zip(labels, senses, strict=True))
        return
    count = len(options)
    for leader, chosen, signs in product(range(count), product(*options), product(senses, repeat=count)):
        factors = [sign * (1.0 if index == leader else OTHER_COMPONENT) for index, sign in enumerate(signs)]
        terms = [
            f"{'+' if factor > 0 else '-'}{'' if abs(factor) == 1 else '30% '}{case}"
            for factor, (case, _) in zip(factors, chosen, strict=True)
        ]
        yield Text.verbatim(" ".join(terms)), np.array(factors) @ [weights for _, weights in chosen]


def _signed(label: Text, corner: tuple[int, ...], has_lateral: bool) -> Text:
    symbols = ("N", "M", tr("M_lateral"))[: 3 if has_lateral else 2]
    signs = (
        join(["+" if sign > 0 else "-", symbol], "") for sign, symbol in zip(corner, symbols, strict=False)
    )
    return formula("{label} [{signs}]" if label.en else "[{signs}]", label=label, signs=join(signs, " "))
