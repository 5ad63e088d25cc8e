"""An assessment as tables for a spreadsheet. Headings and codes are those of `result.json`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from assessment.core.languages import Language
from assessment.demand.effects import COMPONENTS, FORCES, TORQUE
from assessment.phases.results import Check, FactorCheck
from assessment.report.cells import combination_words
from assessment.report.findings import Findings
from assessment.report.tables import Sheet, Value

if TYPE_CHECKING:
    from assessment.evaluation.result import Assessment

_LABELS = ("member", "frame", "place", "section", "mode", "situation", "event", "clause")
_RELIABILITY = ("beta", "beta_admissible", "beta_required", "pf", "annual_pf", "status", "method")
_OUTCOME = (
    "failure",
    "verdict",
    "first_passing_phase",
    "phase1_utilisation",
    "phase2_utilisation",
    *_RELIABILITY,
)
_RECORDS = {
    "systems": (None, "systems"),
    "load_tests": (None, "load_tests"),
    "stability": ("stability", "checks"),
    "serviceability": ("serviceability", "checks"),
    "footings": ("footings", "checks"),
    "index": ("index", "storeys"),
    "detailing": ("detailing", "checks"),
    "retrofit": ("retrofit", "checks"),
    "urgent": ("measures", "urgent"),
    "admissible_loads": ("measures", "admissible_loads"),
    "campaigns": ("planning", "campaigns"),
}
"""Where each further table lies in `result.json`."""
_NOTES = ("caveats", "warnings", "not_checked", "assumptions", "choices")


def result_sheets(assessment: "Assessment", language: Language) -> list[Sheet]:
    """Beyond the first three, a table with no rows is left out."""
    sheets = [_checks(assessment, language), _members(Findings(assessment)), _notes(assessment, language)]
    history = [
        [one.member, *point]
        for one in assessment.histories
        for point in zip(one.years, one.betas, one.required, strict=True)
    ]
    others = [Sheet("corrosion", ["member", "year", "beta", "beta_required"], history)]
    result = assessment.to_dict()
    for name, (part, key) in _RECORDS.items():
        others.append(_records(name, ((result[part] or {}) if part else result).get(key, [])))
    return [*sheets, *(sheet for sheet in others if sheet.rows)]


def _records(name: str, records: Sequence[Mapping[str, Any]]) -> Sheet:
    flat = [dict(_flattened(record)) for record in records]
    header = list(dict.fromkeys(key for record in flat for key in record))
    return Sheet(name, header, [list(map(record.get, header)) for record in flat])


def _flattened(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Value]]:
    for key, value in record.items():
        if isinstance(value, list) and value and isinstance(value[0], Mapping):
            value = {str(number): each for number, each in enumerate(value, start=1)}
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}_")
        else:
            yield prefix + key, ", ".join(map(str, value)) if isinstance(value, list) else value


def _checks(assessment: "Assessment", language: Language) -> Sheet:
    verification = assessment.verification
    variables = list(verification.variables)
    said: dict[tuple[int, int], str] = {}

    def combination(phase: FactorCheck | None) -> str | None:
        if phase is None:
            return None
        key = id(phase.combination), id(phase.arrangements)
        if key not in said:
            said[key] = combination_words(phase.combination, phase.arrangements).say(language)
        return said[key]

    forces = FORCES if any(TORQUE in check.phase1.forces for check in verification.checks) else COMPONENTS

    def row(check: Check) -> list[Value]:
        first, alpha = check.phase1, check.phase3.alpha if check.phase3 else {}
        return [
            *(getattr(check, key) for key in _LABELS),
            *_outcome(check),
            first.x_m,
            *(first.forces.get(name, 0.0) for name in forces),
            combination(first),
            combination(check.phase2),
            *map(alpha.get, variables),
        ]

    header = [*_LABELS, *_OUTCOME, "x_m", *forces, "phase1_combination", "phase2_combination"]
    return Sheet(
        "checks", [*header, *(f"alpha_{name}" for name in variables)], list(map(row, verification.checks))
    )


def _outcome(check: Check) -> list[Value]:
    return [
        "ductile" if check.ductile else "brittle",
        check.verdict,
        check.first_passing_phase,
        check.phase1.utilisation,
        None if check.phase2 is None else check.phase2.utilisation,
        *(getattr(check.phase3, key, None) for key in _RELIABILITY),
    ]


def _members(findings: Findings) -> Sheet:
    """Each member's worst check in each situation, the worst first."""
    worst = [check for members in findings.members.values() for check in members.values()]
    rows = [[*(getattr(check, key) for key in _LABELS), *_outcome(check)] for check in worst]
    return Sheet("members", [*_LABELS, *_OUTCOME], rows)


def _notes(assessment: "Assessment", language: Language) -> Sheet:
    """The numbers must not travel without the verdict's conditions."""
    rows: list[list[Value]] = [
        ["name", assessment.building.name],
        ["headline", assessment.headline.say(language)],
    ]
    for doubt in assessment.doubts:
        rows.append(["doubts", doubt.finding.say(language)])
        if doubt.answer is not None:
            rows.append(["justified", doubt.answer.say(language)])
    rows += [["next_steps", step.say(language)] for step in assessment.measures.next_steps]
    rows += [[kind, note.say(language)] for kind in _NOTES for note in getattr(assessment, kind)]
    return Sheet("notes", ["kind", "text"], rows)
