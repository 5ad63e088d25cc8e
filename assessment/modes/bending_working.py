"""The trace of one row in bending. Forces come in N and N·mm, and are shown in kN and kN·m."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from assessment.core.arrays import Array
from assessment.core.wording import tr
from assessment.core.working import given, solved, step, steps_of
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.planes import failure_plane
from assessment.modes.bows import ColumnBow
from assessment.modes.equilibrium_working import Equilibrium, equilibrium
from assessment.modes.table import SectionValues

_LETTERS = {"concrete": ("c", "c"), "cfrp": ("f", "f")}
"""The subscripts of a strength and of its partial factor. Any other material is a steel."""
_ON_THE_RAY = tr("by equilibrium of the section at its limit strains, with the forces in this proportion")
_OFF_CENTRE = tr(
    "N alone, towards the weakest face, at the least eccentricity or at the bow if that is greater"
)


def with_moments(
    forces: Array,
    utilisation: float,
    candidates: Sequence[Sections],
    bows: Sequence[ColumnBow | None],
    clause: str,
) -> Any:
    """The utilisation under N with its moments. `bows` are traced: in the plane of M, and across it.

    `candidates` are the forms of the section that the check tried. A resistance has no sign.
    """
    if not 0 < utilisation < np.inf:
        return solved("u", utilisation, "", clause, _ON_THE_RAY)
    N, _, M, _, M_lateral = forces[:, 0] / utilisation
    sizes = {"N~Rd~": abs(N) / 1e3, "M~Rd~": abs(M) / 1e6, "M~Rd,lat~": abs(M_lateral) / 1e6}
    # The utilisation is the same ratio in every force, so it is shown on the last one that is not nil.
    *others, lead = (symbol for symbol, size in sizes.items() if size > 1e-9 * max(sizes.values()))
    if lead != "M~Rd~" and "M~Rd~" in others and sizes["M~Rd~"] > sizes[lead]:
        others, lead = [*(each for each in others if each != "M~Rd~"), lead], "M~Rd~"
    acting = {
        symbol: given(f"|{symbol.replace('Rd', 'Ed')}|", size * utilisation) for symbol, size in sizes.items()
    }
    is_bowed = N < 0 and any(bow is not None for bow in bows)
    M_lateral *= "M~Rd,lat~" in (*others, lead)
    if not is_bowed and (sums := _sums(candidates, N, M, M_lateral, clause)) is not None:
        lines = [_axial(sums, N, "N~Rd~" if "N~Rd~" in (*others, lead) else "ΣF", clause)]
        found = {"N~Rd~": lines[0]}
        for symbol, moment in (("M~Rd~", sums.moment), ("M~Rd,lat~", sums.lateral)):
            if symbol in (*others, lead):
                found[symbol] = _exactly(symbol, moment, sizes[symbol], "kN·m", clause)
        return after(
            [*sums.lines, *lines, *found.values()], step("u", acting[lead] / found[lead], "", clause)
        )

    resisted = {lead: solved(lead, sizes[lead], _unit(lead), clause, _ON_THE_RAY)}
    for symbol in others:
        resisted[symbol] = step(symbol, resisted[lead] * acting[symbol] / acting[lead], _unit(symbol), clause)
    totals, lines = [M, M_lateral], list(resisted.values())
    for axis, (bow, mark) in enumerate(zip(bows, ("", ",lat"), strict=True)):
        if bow is not None and N < 0:
            push = given("N~Rd~", -N / 1e3)
            added: Any = step(f"e~a{mark}~", bow.eccentricity(1000 * push), "mm", "5.8.8.2(1)")
            if not added.value:
                lines.append(_up_to_slenderness(added))
                continue
            total = given(f"M~Rd{mark}~", abs(totals[axis]) / 1e6) + push * added / 1000
            lines.append(step(f"M~tot{mark}~", total, "kN·m", "5.8.8.2(1)"))
            totals[axis] = np.copysign(1e6 * total.value, totals[axis])
    # With no moment of its own, a column may bow either way.
    trials = [(sign * totals[0], totals[1]) for sign in ((1,) if M else (1, -1))]
    lines += _proof(candidates, N, trials, clause) if is_bowed else []
    return after(lines, step("u", acting[lead] / resisted[lead], "", clause))


def off_centre(
    N: float,
    utilisation: float,
    candidates: Sequence[Sections],
    eccentricities: Sequence[tuple[Any, ColumnBow | None]],
    clause: str,
) -> Any:
    """The utilisation under N alone. Each least eccentricity and bow is traced: in the plane, and across."""
    if not 0 < utilisation < np.inf:
        return solved("u", utilisation, "", clause, _OFF_CENTRE)
    resisted = solved("N~Rd,0~", -N / utilisation / 1e3, "kN", clause, _OFF_CENTRE)
    push = 1000 * given("N~Rd,0~", resisted.value)
    own, across = (
        least if bow is None else step(f"e{mark}", replace(bow, least=least).eccentricity(push), "mm", clause)
        for (least, bow), mark in zip(eccentricities, ("", "~lat~"), strict=True)
    )
    M, M_lateral = (push.value * cast(Any, each).value for each in (own, across))
    proof = _proof(candidates, N / utilisation, [(M, 0.0), (-M, 0.0), (0.0, M_lateral)], clause)
    return after(
        [resisted, own, across, *proof], step("u", given("|N~Ed~|", -N / 1e3) / resisted, "", clause)
    )


def _up_to_slenderness(added: Any) -> Any:
    """A column that is too stocky to bow needs only the lines that show so."""
    last = next((place for place, line in enumerate(added.steps) if line.symbol.en == "k_λ"), None)
    is_stocky = last is not None and not added.steps[last].value
    return replace(added, steps=added.steps[: last + 1]) if last is not None and is_stocky else added


def _unit(symbol: str) -> str:
    return "kN" if symbol.startswith("N") else "kN·m"


def _sums(
    candidates: Sequence[Sections], N: float, M: float, M_lateral: float, clause: str
) -> Equilibrium | None:
    """None where no form of the section fails on a plane with just those forces."""
    for sections in candidates:
        if (plane := failure_plane(sections, N, M, M_lateral)) is not None:
            return equilibrium(plane, math.copysign(1.0, M), clause, is_biaxial=bool(M_lateral))
    return None


def _proof(
    candidates: Sequence[Sections], N: float, trials: Sequence[tuple[float, float]], clause: str
) -> list[Any]:
    """That the forces in the section add up to those found, for the first of the moments that fail it."""
    for M, M_lateral in trials:
        if (sums := _sums(candidates, N, M, M_lateral, clause)) is not None:
            moments = (("ΣM", sums.moment, M), ("ΣM~lat~", sums.lateral, M_lateral))
            totals = [
                _exactly(symbol, own, abs(size) / 1e6, "kN·m", clause)
                for symbol, own, size in moments
                if size
            ]
            return [*sums.lines, _axial(sums, N, "ΣF", clause), *totals]
    return []


def _axial(sums: Equilibrium, N: float, symbol: str, clause: str) -> Any:
    is_nil = abs(N) < 1e-3
    return _exactly(
        symbol,
        sums.compression if N <= 0 or is_nil else sums.tension,
        0.0 if is_nil else abs(N) / 1e3,
        "kN",
        clause,
    )


def _exactly(symbol: str, total: Any, value: float, unit: str, clause: str) -> Any:
    """A sum, with the value that the check itself found. `failure_plane` has held the two together."""
    return step(symbol, replace(total, value=value), unit, clause)


def design_strength(kind: str, material: str, batch: SectionValues) -> Any:
    """A material's strength over its partial factor."""
    letter, factor = _LETTERS.get(kind, ("y", "s"))
    plain = given(f"f~{letter}k~", batch.strengths[material])
    return step(f"f~{letter}d~", plain / given(f"γ~{factor}~", batch.factor(material)), "MPa")


def after(earlier: Sequence[Any], last: Any) -> Any:
    """The quantity `last`, with the lines of others before its own."""
    return replace(last, steps=steps_of(*earlier, last))
