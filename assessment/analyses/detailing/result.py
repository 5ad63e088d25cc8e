"""What the detailing rules find."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from assessment.analyses.detailing.quantities import QUANTITIES
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, verdict_of
from assessment.core.wording import phrase, tr

Status = Literal["pass", "fail", "no data"]
Relation = Literal[">=", "<=", ">", "<", "is"]
_ORDER = {"fail": 0, "no data": 1, "pass": 2}


def severity(
    status: Status, relation: Relation, provided: float | None, required: float | None
) -> tuple[int, float]:
    """Sorts failures first, then checks with no data, each by its margin."""
    if provided is None or required is None or relation == "is":
        return _ORDER[status], 0.0
    margin = (provided - required) / max(abs(required), 1e-9)
    return _ORDER[status], margin if relation[0] == ">" else -margin


@dataclass(frozen=True, slots=True)
class DetailingCheck:
    """One rule on one member, at the place where it is worst: `provided` `relation` `required`."""

    member: str
    """The id of the member, or the name of whatever else is checked."""
    kind: str
    """beam, column, joint, wall, coupling beam, diaphragm, material or building."""
    place: str
    """Where on the member the rule is worst. Empty for a rule on the whole member."""
    clause: str
    """The number of the clause in INPRES-CIRSOC 103, part II."""
    item: str
    """The clause's letter, if it has one."""
    quantity: str
    """The key of what is compared. `unit` gives its unit."""
    relation: Relation
    """How `provided` must compare with `required`."""
    provided: float | bool | None
    """What the member has, in `unit`. None where it is not known."""
    required: float | bool | None
    """What the rule asks for, in `unit`. None where it cannot be worked out."""
    status: Status
    """Whether the rule is met, or the data to tell are missing."""
    key: str | None = None
    """The key of the building file that would supply what is unknown."""

    @property
    def article(self) -> str:
        return f"{self.clause} {self.item}".rstrip()

    @property
    def rule(self) -> Text:
        return QUANTITIES[self.quantity].name

    @property
    def unit(self) -> str:
        return QUANTITIES[self.quantity].unit

    @property
    def severity(self) -> tuple[int, float]:
        return severity(self.status, self.relation, self.provided, self.required)

    def to_dict(self) -> dict[str, Any]:
        return {
            "member": self.member,
            "kind": self.kind,
            "place": self.place or None,
            "clause": self.clause,
            "item": self.item or None,
            "quantity": self.quantity,
            "rule": self.rule.en,
            "provided": self.provided,
            "relation": self.relation,
            "required": self.required,
            "unit": self.unit,
            "status": self.status,
            "key": self.key,
        }


@dataclass(frozen=True)
class Failure:
    """The members in which one rule fails, the worst first."""

    worst: DetailingCheck
    members: tuple[str, ...]


@dataclass(frozen=True)
class MissingKey:
    """A key of the building file, and the checks that wait for it."""

    key: str
    clauses: tuple[str, ...]
    members: tuple[str, ...]


def failing_panels(checks: Sequence[DetailingCheck]) -> tuple[str, ...]:
    panels = ("wall", "coupling beam", "diaphragm")
    return tuple(
        dict.fromkeys(each.member for each in checks if each.status == "fail" and each.kind in panels)
    )


def clause_order(clause: str) -> tuple[int, ...]:
    return tuple(map(int, clause.split(".")))


@dataclass(frozen=True, kw_only=True, repr=False)
class Detailing(Outcome):
    """What `check_detailing` finds."""

    zone: int
    """The seismic zone of INPRES-CIRSOC 103, from 1 to 4."""
    Z: float
    """The zone's factor (1.2, Table 1), which has no unit."""
    checks: tuple[DetailingCheck, ...]
    """Each rule on each member. A check names its own unit."""
    values: Sequence[Mapping[str, Any]] = ()
    """For each member, what was worked out on the way: its class, its shear zone, its amplification."""
    overclaims: tuple[Text, ...] = ()
    """Where q or the hinge class claims more ductility than the detailing supports. Also in `warnings`."""
    supports_q: bool = False
    """True where `overclaims` has nothing against the behaviour factor."""
    supports_hinges: bool = False
    """The same for the class of the hinges."""

    def __repr__(self) -> str:
        return f"<Detailing in zone {self.zone}: {self.status}, {len(self.checks)} checks>"

    @cached_property
    def counts(self) -> dict[str, int]:
        counted = Counter(check.status for check in self.checks)
        return {"pass": counted["pass"], "fail": counted["fail"], "no data": counted["no data"]}

    @property
    def status(self) -> Status:
        """`pass` only if every check passes."""
        return "fail" if self.counts["fail"] else "no data" if self.counts["no data"] else "pass"

    @property
    def verdict(self) -> Verdict:
        """`status`, in the words that every analysis shares."""
        return verdict_of(None if self.status == "no data" else self.status == "pass")

    @property
    def headline(self) -> Text:
        outcome = {
            "pass": tr("The detailing meets"),
            "fail": tr("The detailing does not meet"),
            "no data": tr("The data do not show that the detailing meets"),
        }[self.status]
        return phrase(
            "{outcome} INPRES-CIRSOC 103 Part II in zone {zone}. Checks that fail: {fail:,}; with no data: "
            "{unknown:,}; that pass: {good:,}.",
            outcome=outcome,
            zone=self.zone,
            fail=self.counts["fail"],
            unknown=self.counts["no data"],
            good=self.counts["pass"],
        )

    @property
    def failing_panels(self) -> tuple[str, ...]:
        """The walls, coupling beams and diaphragms that fail a rule. No DB-SE phase checks them."""
        return failing_panels(self.checks)

    def failures(self) -> list[Failure]:
        """One for each rule that fails, in the order of the standard."""
        by_rule: dict[tuple[tuple[int, ...], str, str], list[DetailingCheck]] = {}
        for check in self.checks:
            if check.status == "fail":
                by_rule.setdefault((clause_order(check.clause), check.item, check.quantity), []).append(check)
        ranked = [sorted(by_rule[rule], key=lambda check: check.severity) for rule in sorted(by_rule)]
        return [Failure(own[0], tuple(dict.fromkeys(check.member for check in own))) for own in ranked]

    def missing(self) -> list[MissingKey]:
        """The keys that the checks with no data ask for, the most wanted first."""
        by_key: dict[str, list[DetailingCheck]] = {}
        for check in self.checks:
            if check.key is not None:
                by_key.setdefault(check.key, []).append(check)
        return [
            MissingKey(
                key,
                tuple(sorted({check.clause for check in own}, key=clause_order)),
                tuple(dict.fromkeys(check.member for check in own)),
            )
            for key, own in sorted(by_key.items(), key=lambda entry: -len(entry[1]))
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "code": "cirsoc103",
            "zone": self.zone,
            "Z": self.Z,
            "verdict": self.verdict,
            "status": self.status,
            "counts": self.counts,
            "checks": [check.to_dict() for check in self.checks],
            "values": [dict(each) for each in self.values],
            "overclaims": [note.en for note in self.overclaims],
            **self.notes_to_dict(),
        }
