"""An admissible load that a checker can come near by hand, from the check that sets it."""

from collections.abc import Sequence

from assessment.analyses.admissible import AdmissibleLoad
from assessment.core.wording import formula, phrase
from assessment.demand.joists.effects import LOCAL
from assessment.evaluation.floor_loads import limit_words, load_words
from assessment.phases.results import Check
from assessment.report.document import Block, Formulas
from assessment.report.findings import Findings

_NEAR = 0.15
"""Further apart than this part, another combination governs at the admissible load, and the line misleads."""


def load_by_hand(findings: Findings, loads: Sequence[AdmissibleLoad]) -> list[Block]:
    """For the floor with the least to spare: the load at which its check just passes in phase 1."""
    limited = [load for load in loads if load.kn_m2 and load.governing and load.governing.kind == "check"]
    load = min(limited, key=lambda each: (each.kn_m2 or 0.0) - each.assessed_kn_m2, default=None)
    if load is None or load.governing is None or (check := _check(findings, load)) is None:
        return []
    phase = check.phase1
    term = next((each for each in phase.terms if each.action == load.action), None)
    if (
        term is None
        or phase.arrangements.get(load.action) in LOCAL
        or not 0 < phase.utilisation < float("inf")
    ):
        return []
    force = "M_knm" if check.mode == "bending" else "T_knm" if check.mode == "torsion" else "V_kn"
    effect, factor, own = abs(phase.forces[force]), term.factor * term.scale, abs(term.characteristic[force])
    if not own:
        return []
    resistance = effect / phase.utilisation
    by_hand = load.assessed_kn_m2 * (1 + (resistance - effect) / (factor * own))
    if not abs(by_hand / (load.kn_m2 or 0.0) - 1) <= _NEAR:
        return []
    opening = phrase(
        "By hand, for {floor}: the load at which {limit} just passes with the factors of phase 1.",
        floor=load.name,
        limit=limit_words(load.governing),
    )
    line = formula(
        "q = q~k~·(1 + ({E}~Rd~ − {E}~Ed~)/(γ~Q~·{E}~k,Q~)) = {q:.4g}·(1 + ({R:.2f} − {Ed:.2f})/({gamma:.4g}·"
        "{Ek:.2f})) = **{found:.2f}**\u00a0kN/m²",
        E=force[0],
        q=load.assessed_kn_m2,
        R=resistance,
        Ed=effect,
        gamma=factor,
        Ek=own,
        found=by_hand,
    )
    closing = phrase(
        "The table's {load} kN/m² comes from repeating the whole assessment, and is the one that holds.",
        load=load_words(load.kn_m2),
    )
    return [Formulas([(opening, ""), (line, ""), (closing, "")])]


def _check(findings: Findings, load: AdmissibleLoad) -> Check | None:
    limit = load.governing
    wanted = limit and (limit.member, limit.place, limit.mode, None)
    return next(
        (one for one in findings.ranked if (one.member, one.place, one.mode, one.event) == wanted), None
    )
