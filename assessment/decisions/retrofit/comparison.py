"""A building before and after its retrofit, side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

from assessment.building import Building, Source, as_building
from assessment.core.errors import InputError
from assessment.core.outcome import Noted
from assessment.core.verdicts import Verdict
from assessment.core.wording import names, phrase, tr
from assessment.decisions.retrofit import notes
from assessment.decisions.retrofit.layer import Applied, as_it_stands, lay_over
from assessment.files.toml import FORMAT
from assessment.phases import Check, Verification, verify


@dataclass(frozen=True, kw_only=True)
class Change:
    """The worst check of one member, mode and situation, before and after."""

    before: Check
    """The check on the building as it stands."""
    after: Check
    """The check with the retrofit built."""
    is_treated: bool
    """Some measure applies to the member."""

    @property
    def is_harmed(self) -> bool:
        return self.before.verdict == "adequate" and self.after.verdict != "adequate"

    def to_dict(self) -> dict[str, Any]:
        shared = {key: getattr(self.after, key) for key in ("member", "mode", "situation", "event")}
        return shared | {
            "treated": self.is_treated,
            "before": in_brief(self.before),
            "after": in_brief(self.after),
        }


@dataclass(frozen=True, kw_only=True)
class Comparison(Noted):
    """What `compare_retrofit` finds."""

    before: Verification
    """The phases on the building as it stands."""
    after: Verification
    """The phases with the retrofit built."""
    measures: tuple[Applied, ...]
    """Each measure, with the members that it strengthens."""
    changes: tuple[Change, ...]
    """The worst after the retrofit first."""

    @property
    def verdict(self) -> Verdict:
        """Of the members' resistance after the retrofit."""
        return self.after.verdict

    @property
    def still_failing(self) -> tuple[str, ...]:
        """The members that are not shown to be adequate after the retrofit, the worst first."""
        return _members(change for change in self.changes if change.after.verdict != "adequate")

    @property
    def failing_before(self) -> tuple[str, ...]:
        return _members(change for change in self.changes if change.before.verdict != "adequate")

    @property
    def harmed(self) -> tuple[str, ...]:
        """The members with a check that was adequate until the retrofit."""
        return _members(change for change in self.changes if change.is_harmed)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "verdict_before": self.before.verdict,
            "verdict_after": self.after.verdict,
            "measures": [
                {
                    "kind": each.measure.kind,
                    "members": list(each.members),
                    "description": str(notes.describe(each.measure)),
                    "initial_strains": list(each.initial_strains),
                }
                for each in self.measures
            ],
            "still_failing": list(self.still_failing),
            "harmed": list(self.harmed),
            "checks": [change.to_dict() for change in self.changes],
            **self.notes_to_dict(),
        }


def compare_retrofit(
    source: Building | Source,
    *,
    last_phase: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Comparison:
    """Run the phases on the building as it stands, and again with its `[[retrofit]]` built.

    `source` is a building file, or what `load_building` read from one. A `last_phase` of 1 or 2 stops there,
    with an unconfirmed verdict. `seed` fixes every random result. An `executor`, from `open_executor`, shares
    out the work with the same result. `progress` is called with what is being done and the fraction of it,
    from 0 to 1, that is finished.
    """
    building = as_building(source)
    if not building.retrofit:
        raise InputError(tr("missing, so there is nothing to compare"), "retrofit", building.file)
    layered = lay_over(building, building.retrofit)
    options: dict[str, Any] = {
        "last_phase": last_phase,
        "seed": seed,
        "executor": executor,
        "progress": progress,
    }
    before = verify(as_it_stands(building), **options)
    after = verify(layered.building, basis=replace(before.basis, building=layered.building), **options)
    treated = {member for each in layered.applied for member in each.members}
    was = _worst(before.checks)
    changes = [
        Change(before=was[key], after=check, is_treated=check.member in treated)
        for key, check in _worst(after.checks).items()
    ]
    changes.sort(key=lambda change: change.after.severity)
    warnings = list(notes.warnings(layered, after.checks))
    if harmed := _members(change for change in changes if change.is_harmed):
        warnings.append(
            phrase(
                "The retrofit makes checks fail that passed before it, in {members}.", members=names(harmed)
            )
        )
    return Comparison(
        before=before,
        after=after,
        measures=layered.applied,
        changes=tuple(changes),
        assumptions=tuple(notes.assumptions(layered)),
        warnings=tuple(warnings),
        not_checked=notes.not_checked(),
    )


def in_brief(check: Check) -> dict[str, Any]:
    third = check.phase3
    return {
        "place": check.place,
        "section": check.section,
        "verdict": check.verdict,
        "ductile": check.ductile,
        "phase1_utilisation": check.phase1.utilisation,
        "phase2_utilisation": check.phase2 and check.phase2.utilisation,
        "beta": third and third.beta,
        "beta_required": third and third.beta_required,
    }


def _worst(checks: Iterable[Check]) -> dict[tuple[str, ...], Check]:
    """By member and not by place, as a measure can add a place to a member."""
    worst: dict[tuple[str, ...], Check] = {}
    for check in sorted(checks, key=lambda check: check.severity):
        worst.setdefault((check.member, check.mode, check.situation, check.event or ""), check)
    return worst


def _members(changes: Iterable[Change]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(change.after.member for change in changes))
