"""An assessment as the JSON document of `result.json`."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib.metadata import version
from typing import Any, TypeVar

from pydantic_core import to_json

from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.files.output import plain
from assessment.files.toml import FORMAT
from assessment.phases import Verification
from assessment.phases.results import Check, FactorCheck, ReliabilityCheck

MappingT = TypeVar("MappingT")

KIND = "assessment"
_DECIMALS = 5
_UNITS = 10.0**_DECIMALS
_LARGEST_ROUNDED = 1e9


def json_chunks(head: Mapping[str, Any], checks: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """The document as JSON, one check a line: a large building's would not fit in memory twice."""
    yield json.dumps(head, allow_nan=False, separators=(",", ":")).removesuffix("}") + ',"checks":['
    for number, check in enumerate(checks):
        # The standard library writes numbers five times more slowly.
        yield (",\n" if number else "\n") + to_json(check, ensure_ascii=True, inf_nan_mode="null").decode()
    yield "\n]}\n"


def head_document(verification: Verification, verdict: Verdict, headline: Text) -> dict[str, Any]:
    """What the document opens with: the verdict, and what the phases rest on."""
    basis = verification.basis
    return {
        "format": FORMAT,
        "kind": KIND,
        "fiable": version("fiable"),
        "name": basis.building.name,
        "verdict": verdict,
        "headline": headline,
        "confirmed": verification.last_phase == 3,
        "last_phase": verification.last_phase,
        "seed": verification.seed,
        "target_beta": basis.target_beta,
        "remaining_life_years": basis.years,
        "life_safety": basis.life_safety,
        "materials": basis.materials,
        "models": {name: dict(row) for name, row in basis.models.rows.items()},
        "seismic": verification.demand.seismic,
        "variables": verification.variables,
        "systems": verification.systems,
        "redistribution": verification.redistribution,
        "load_tests": verification.load_tests,
    }


def check_documents(verification: Verification) -> Iterator[dict[str, Any]]:
    """Every check. Those that govern also have their `terms` and `trace` in phases 1 and 2."""
    governing = set(map(id, verification.ranking.detailed))
    shared = _SharedMappings()
    for check in verification.checks:
        document = _check_document(check, shared)
        for number, phase in enumerate(
            (check.phase1, check.phase2) if id(check) in governing else (), start=1
        ):
            if phase is not None:
                working = {"terms": phase.terms, "trace": verification.trace(check, number)}
                document[f"phase{number}"] |= plain(working)
        yield document


class _SharedMappings:
    """Thousands of checks have the same factors, combination and arrangements. Each is converted once."""

    def __init__(self) -> None:
        self._known: dict[int, dict[str, Any]] = {}

    def converted(self, values: MappingT, convert: Callable[[MappingT], dict[str, Any]]) -> dict[str, Any]:
        if (found := self._known.get(id(values))) is None:
            found = self._known[id(values)] = convert(values)
        return found.copy()


def _check_document(check: Check, shared: _SharedMappings) -> dict[str, Any]:
    return {
        "member": check.member,
        "place": check.place,
        "mode": check.mode,
        "situation": check.situation,
        "event": check.event,
        "frame": check.frame,
        "section": check.section,
        "zone": check.zone,
        "clause": check.clause,
        "failure": "ductile" if check.ductile else "brittle",
        "resistance_model": check.resistance_model,
        "verdict": check.verdict,
        "first_passing_phase": check.first_passing_phase,
        "phases_disagree": check.phases_disagree,
        **({"elastic": _phases(check.elastic, shared)} if check.elastic else {}),
        **_phases(check, shared),
    }


def _phases(check: Check, shared: _SharedMappings) -> dict[str, Any]:
    return {
        "verdict": check.verdict,
        "phase1": _factor_check(check.phase1, shared),
        "phase2": check.phase2
        and _factor_check(check.phase2, shared) | {"c20_holds": check.phase2.c20_holds},
        "phase3": check.phase3 and _reliability_check(check.phase3),
    }


def _factor_check(result: FactorCheck, shared: _SharedMappings) -> dict[str, Any]:
    return {
        "utilisation": _finite(result.utilisation),
        "passes": result.passes,
        "factors": shared.converted(result.factors, _rounded),
        "combination": shared.converted(result.combination, _rounded),
        "arrangements": shared.converted(result.arrangements, _in_english),
        "x_m": _finite(round(result.x_m, _DECIMALS)),
        "forces": _rounded(result.forces),
        "seismic_scale": result.seismic_scale,
    }


def _reliability_check(result: ReliabilityCheck) -> dict[str, Any]:
    return {
        "verdict": result.verdict,
        "status": result.status,
        "method": result.method,
        "beta": result.beta,
        "pf": result.pf,
        "beta_admissible": result.beta_admissible,
        "beta_required": result.beta_required,
        "alpha": _rounded(result.alpha),
        "design_point": _rounded(result.design_point),
        "case": result.case and result.case.en,
        "form_beta": result.form_beta,
        "simulation": result.simulation and plain(result.simulation),
        "years": result.years,
        "annual_pf": result.annual_pf,
        "fails_life_safety": result.fails_life_safety,
        "fails_overload": result.fails_overload,
        "x_m": None if result.x_m is None else _finite(round(result.x_m, _DECIMALS)),
        "is_reversal": result.is_reversal,
        "least_beta": result.least_beta,
    }


def _in_english(texts: Mapping[str, Text]) -> dict[str, str]:
    return {name: text.en for name, text in texts.items()}


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _rounded(values: Mapping[str, float]) -> dict[str, float | None]:
    """To `_DECIMALS`. Asked for decimals, `round` would take several times as long."""
    return {
        name: round(value * _UNITS) / _UNITS if abs(value) < _LARGEST_ROUNDED else _finite(value)
        for name, value in values.items()
    }
