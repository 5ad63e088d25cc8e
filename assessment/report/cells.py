"""How a check and its numbers are written, wherever they appear."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import capitalised, formula, join, number, phrase, tr
from assessment.phases.results import BETA_BOUND, Check, FactorCheck, LoadTestResult, ReliabilityCheck
from assessment.phases.situations import Situation
from assessment.report import terms
from assessment.report.document import Cell

_MOST_DECIMALS = 5
_LEAST_PF = 1e-12
NO_DEMAND = tr("no demand")
_IN_CLAUSES = {"Table": tr("Table", context="in a clause"), "eq.": tr("eq."), "Annex": tr("Annex")}
FORCES = {
    "N_kn": formula("N (kN)"),
    "V_kn": formula("V (kN)"),
    "M_knm": formula("M (kN·m)"),
    "V_lateral_kn": formula("V~lat~ (kN)"),
    "M_lateral_knm": formula("M~lat~ (kN·m)"),
    "T_knm": formula("T (kN·m)"),
}


@dataclass
class Numbered:
    """Long entries that a table repeats. Its cells give their numbers, and its note gives each once."""

    numbers: dict[Text, int] = field(default_factory=dict)

    def mark(self, words: Text) -> str:
        return f"[{self.numbers.setdefault(words, len(self.numbers) + 1)}]"

    def key(self) -> Text:
        return join((formula("[{n}] {words}.", n=n, words=words) for words, n in self.numbers.items()), " ")


def spec_apart(value: float | None, limit: float | None) -> str:
    """Two decimals, or as many as keep a value that differs from its limit from reading as equal to it."""
    if value is not None and limit is not None:
        for decimals in range(2, _MOST_DECIMALS + 1):
            if round(value, decimals) != round(limit, decimals):
                return f".{decimals}f"
    return ".2f"


def utilisation_words(utilisation: float) -> Text:
    return number(utilisation, spec_apart(utilisation, 1.0) if utilisation > 1 else ".2f")


def utilisation_cell(phase: FactorCheck | None) -> Cell:
    if phase is None:
        return Cell(NO_VALUE)
    return Cell(utilisation_words(phase.utilisation), "plain" if phase.passes else "bad")


def beta_words(beta: float | None, required: float | None = None) -> Text:
    if beta is not None and abs(beta) >= BETA_BOUND:
        return formula("> {bound:g}" if beta > 0 else "< −{bound:g}", bound=BETA_BOUND)
    return number(beta, _beta_spec(beta, required))


def beta_cells(phase: ReliabilityCheck | None) -> list[Cell]:
    """β and the required β."""
    if phase is None:
        return [Cell(NO_VALUE), Cell(NO_VALUE)]
    tone = "plain" if phase.verdict == "adequate" else terms.VERDICT_TONES[phase.verdict]
    return [
        Cell(beta_words(phase.beta, phase.beta_required), tone),
        Cell(number(phase.beta_required, _beta_spec(phase.beta, phase.beta_required))),
    ]


def _beta_spec(beta: float | None, required: float | None) -> str:
    falls_short = beta is not None and required is not None and beta < required
    return spec_apart(beta, required) if falls_short else ".2f"


def phase_header(last_phase: int) -> list[Words]:
    """Over `phase_cells`."""
    ratios = [phrase("E~d~/R~d~ phase\u00a0{n}", n=n) for n in (1, 2)[:last_phase]]
    betas: list[Words] = ["β", terms.BETA_REQUIRED] if last_phase == 3 else []
    return [*ratios, *betas, terms.RESULT]


def phase_cells(check: Check, last_phase: int, *, is_doubted: bool = False) -> list[Cell]:
    ratios = [utilisation_cell(phase) for phase in (check.phase1, check.phase2)[:last_phase]]
    result = terms.IN_DOUBT if is_doubted else result_cell([check])
    return [*ratios, *(beta_cells(check.phase3) if last_phase == 3 else []), result]


def result_cell(ranked: Sequence[Check]) -> Cell:
    """Of the worst. Where no force acts nothing was tested, so the report does not say that it passes."""
    if ranked[0].verdict == "adequate" and not any(check.phase1.utilisation for check in ranked):
        return Cell(NO_DEMAND, "muted")
    return terms.verdict_cell(ranked[0].verdict)


def probability_words(pf: float | None, *, is_stated: bool = False) -> Text:
    """One that `is_stated` follows its symbol, so it starts with = unless it starts with <."""
    if pf is not None and pf < _LEAST_PF:
        return formula("< {pf:.0e}", pf=_LEAST_PF)
    value = number(pf, ".3f" if pf is not None and pf >= 0.1 else ".1e")
    return formula("= {value}", value=value) if is_stated else value


def situation_name(situation: Situation, among: Sequence[Situation]) -> Text:
    """With its action only where the kind alone would not tell it from another."""
    kind = terms.SITUATIONS[situation.kind]
    if sum(other.kind == situation.kind for other in among) == 1:
        return kind
    return formula("{kind} ({event})", kind=kind, event=situation.event)


def situation_title(situation: Situation, among: Sequence[Situation]) -> Text:
    return capitalised(phrase("{kind} situation", kind=situation_name(situation, among)))


def check_name(check: Check | LoadTestResult) -> Text:
    """`CD2, start, bending`; the place is left out where the member is a single section."""
    place = [] if check.place == "section" else [terms.place_name(check.place)]
    return join([check.member, *place, terms.mode_name(check.mode)])


def member_at(check: Check) -> Words:
    """`CD2 (start)`, or the member alone where it is a single section."""
    if check.place == "section":
        return check.member
    return formula("{member} ({place})", member=check.member, place=terms.place_name(check.place))


def clause_words(clause: str) -> Text:
    """A clause as the result file cites it, with its few English words translated."""
    return join((_IN_CLAUSES.get(word, word) for word in clause.split(" ")), " ")


def unit_words(unit: str) -> str:
    return unit.replace("kNm", "kN·m")


def combination_words(factors: Mapping[str, float], arrangements: Mapping[str, Text]) -> Text:
    parts = []
    for action, factor in factors.items():
        part = action if factor == 1 else formula("{factor:.3g}·{action}", factor=factor, action=action)
        if action in arrangements:
            part = formula("{part} ({arrangement})", part=part, arrangement=arrangements[action])
        parts.append(part)
    return join(parts, " + ") if parts else tr("no action")


def counted(count: int, one: Text, many: Text) -> Text:
    return formula("{count:,} {things}", count=count, things=one if count == 1 else many)


def years_words(years: float) -> Text:
    if 0 < years < 1:
        return counted(max(round(12 * years), 1), tr("month"), tr("months"))
    unit = tr("year") if years == 1 else tr("years")
    return formula("{years:.3g} {unit}", years=years, unit=unit)


def value_range(values: Sequence[float], spec: str = ".2f") -> Text:
    low, high = number(min(values, default=math.nan), spec), number(max(values, default=math.nan), spec)
    return low if low == high else phrase("{low} to {high}", low=low, high=high)
