"""The least CFRP or concrete jacket that makes some checks adequate."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from assessment.building import Building, Source, as_building
from assessment.building.grades import warnings_on_grades
from assessment.building.model import matching_members
from assessment.building.retrofit import Bonding, Jacket, Measure
from assessment.codes.en1998_3 import LOW_DUCTILITY_Q
from assessment.core.doubts import still_open
from assessment.core.errors import InputError
from assessment.core.outcome import Noted
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.core.wording import phrase, tr
from assessment.decisions.retrofit import notes
from assessment.decisions.retrofit.comparison import in_brief
from assessment.decisions.retrofit.ladders import least_cfrp, least_jacket, most_cfrp
from assessment.decisions.retrofit.layer import Applied, Layered, as_it_stands, lay_over
from assessment.decisions.retrofit.strain import InitialStrains
from assessment.demand.joists.reactions import with_greater_reactions
from assessment.evidence.basis import Basis, establish_basis
from assessment.files.toml import FORMAT
from assessment.modes import failure_mode
from assessment.phases import Check, Verification, verify
from assessment.phases.low_ductility import verified_with
from assessment.phases.results import Mode, SituationKind
from reliability.sentences import sentence

Progress = Callable[[str, float], None]
Status = Literal["sized", "not needed", "not attainable"]
_MOST_ROUNDS = 4
_UNEARNED = tr(
    "These sizes pass with the file's behaviour factor, and not with 1.5. Write them in the file and run "
    "`fiable assess`, which tests whether the detailing or a pushover earns that factor."
)


@dataclass(frozen=True, kw_only=True)
class Size:
    """What one `[[retrofit]]` entry should be."""

    number: int
    """Its position in the file, from 1."""
    members: tuple[str, ...]
    """The ids of the members that it applies to."""
    status: Status
    """Whether a size was found, none is needed, or none is enough."""
    given: Jacket | Bonding
    """The measure as the file gives it."""
    measure: Jacket | Bonding | None
    """The least that is adequate; the largest that was tried if none is; None if it is not needed."""
    governing: Check
    """With `measure` built."""

    @property
    def keys(self) -> dict[str, Any]:
        """The values to write in the entry."""
        if isinstance(self.measure, Jacket):
            jacket = self.measure
            stirrups = jacket.stirrups.model_dump(exclude_defaults=True)
            return {"thickness_mm": jacket.thickness_mm, "bars": jacket.bars, "stirrups": stirrups}
        return (
            {} if self.measure is None else {"width_mm": self.measure.width_mm, "plies": self.measure.plies}
        )

    def to_dict(self) -> dict[str, Any]:
        check = self.governing
        return {
            "number": self.number,
            "kind": self.given.kind,
            "members": list(self.members),
            "status": self.status,
            "given": str(notes.describe(self.given)),
            "description": self.measure and str(notes.describe(self.measure)),
            "keys": self.keys if self.status == "sized" else None,
            "governing": {"member": check.member, "mode": check.mode, "situation": check.situation}
            | in_brief(check),
        }


@dataclass(frozen=True, kw_only=True)
class Sizing(Noted):
    """What `size_retrofit` finds."""

    NOTE_KINDS = ("caveats", *Noted.NOTE_KINDS)

    sizes: tuple[Size, ...]
    """What was found for each entry of `[[retrofit]]` that was searched."""
    building: Building
    """With the sizes that were found in its `retrofit`. An entry that cannot be sized stays as given."""
    verification: Verification
    """Of every member, with that retrofit built."""
    rests_on_ductility: bool = False
    """The members pass only with a behaviour factor above 1.5, which `assess` may or may not find earned."""

    @property
    def caveats(self) -> tuple[Text, ...]:
        """The file's own reservations about its data."""
        return self.building.caveats

    @property
    def verdict(self) -> Verdict:
        """Of the resistance of all the members, and not only of those that were sized."""
        return "undetermined" if self.rests_on_ductility else self.verification.verdict

    @property
    def still_failing(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(member for member, _, _ in _failing(self.verification)))

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "last_phase": self.verification.last_phase,
            "sizes": [size.to_dict() for size in self.sizes],
            "verdict": self.verdict,
            "still_failing": list(self.still_failing),
            "doubts": [{"id": each.id, "justified": each.justified} for each in self.verification.doubts],
            **self.notes_to_dict(),
        }


@dataclass
class _Search:
    building: Building
    basis: Basis
    strains: InitialStrains
    last_phase: int
    seed: int
    members: Collection[str] | None
    mode: Mode | None
    situation: SituationKind | None
    measures: dict[int, Measure | None] = field(default_factory=dict)
    """By number, as they stand so far; None for one that is not needed."""

    def verify(self, layered: Layered, **narrowed: Any) -> Verification:
        basis = replace(self.basis, building=layered.building)
        return verify(layered.building, basis=basis, last_phase=self.last_phase, seed=self.seed, **narrowed)

    def build(self, number: int = 0, trial: Measure | None = None) -> Layered:
        """With `trial` in place of one entry, or without that entry."""
        measures = (trial if each == number else measure for each, measure in self.measures.items())
        return lay_over(self.building, list(filter(None, measures)), self.strains)

    def applied(self, number: int, measure: Measure) -> Applied:
        earlier = sum(other is not None for each, other in self.measures.items() if each < number)
        return self.build(number, measure).applied[earlier]

    def size(self, number: int, given: Jacket | Bonding) -> Size | None:
        """None if none of the chosen checks is one that this entry can mend."""
        applied = self.applied(number, given)
        members = [member for member in applied.members if self.members is None or member in self.members]
        situations = self.situation and [self.situation]
        known: dict[Jacket | Bonding | None, Check | None] = {}

        def is_chosen(check: Check) -> bool:
            # A hinge that cannot turn far enough is a failure in bending.
            mode = "bending" if check.mode == "rotation" else check.mode
            if isinstance(given, Bonding) and (mode, check.place) not in _mended_by(given):
                return False
            return self.mode in (None, mode, check.mode)

        def worst(trial: Jacket | Bonding | None) -> Check | None:
            if trial not in known:
                try:
                    layered = self.build(number, trial)
                except InputError:
                    # This size cannot be built: its bars do not fit, or a later measure does not.
                    return None
                # A size that served only half of each span of continuous joists would be in doubt.
                layered = replace(layered, building=with_greater_reactions(layered.building))
                checks = self.verify(layered, members=members, situations=situations).checks
                known[trial] = min(filter(is_chosen, checks), key=lambda check: check.severity, default=None)
            return known[trial]

        def passes(trial: Jacket | Bonding | None) -> bool:
            return (check := worst(trial)) is not None and check.verdict == "adequate"

        if not members or (as_given := worst(given)) is None:
            return None
        found: Jacket | Bonding | None = None
        if not passes(None):
            found = (
                least_cfrp(given, applied.before, passes)
                if isinstance(given, Bonding)
                else least_jacket(given, passes)
            )
        status: Status = "not needed" if found is None else "sized" if passes(found) else "not attainable"
        if (governing := worst(found)) is None:
            found, governing = given, as_given
        return Size(
            number=number,
            members=tuple(members),
            status=status,
            given=given,
            measure=found,
            governing=governing,
        )


def size_retrofit(
    source: Building | Source,
    *,
    entries: Collection[int] | None = None,
    members: Collection[str] | None = None,
    mode: Mode | None = None,
    situation: SituationKind | None = None,
    last_phase: int = 3,
    seed: int = 0,
    progress: Progress | None = None,
) -> Sizing:
    """Size the jackets and the CFRP in a building's `[[retrofit]]`, or the `entries` with these numbers.

    An entry gives the members, the materials and the product; its size is searched for. Every check that it
    can mend must be adequate, unless `members` (ids or patterns), `mode` or `situation` choose fewer. Jackets
    go first, as they move the forces, each with the sizes found so far in place.

    `source` is a building file, or what `load_building` read from one. A `last_phase` of 1 or 2 stops there,
    with an unconfirmed verdict. `seed` fixes every random result. `progress` is called with what is being
    done and the fraction of it, from 0 to 1, that is finished.
    """
    if mode is not None:
        failure_mode(mode)  # An unknown one is an error.
    building = as_building(source)
    try:
        layered = lay_over(building, building.retrofit, strains := InitialStrains(as_it_stands(building)))
        treated = [member for each in layered.applied for member in each.members]
        sizable = _sizable(building, entries)
        chosen = members and matching_members(members, treated, "members")
        search = _Search(
            building, establish_basis(building, seed), strains, last_phase, seed, chosen, mode, situation
        )
        search.measures.update(enumerate(building.retrofit, start=1))
        return _size_all(search, sizable, progress or (lambda _stage, _fraction: None))
    except InputError as error:
        raise error.in_file(building.file) from None


def _size_all(search: _Search, sizable: dict[int, Jacket | Bonding], progress: Progress) -> Sizing:
    jackets = [number for number, measure in sizable.items() if isinstance(measure, Jacket)]
    bonded = {number: measure for number, measure in sizable.items() if isinstance(measure, Bonding)}
    sizes: dict[int, Size] = {}

    def settle(number: int) -> bool:
        """Size one entry, and say whether that changed it."""
        progress(sentence("Sizing retrofit[{number}]", number=number), len(sizes) / (len(sizable) + 1))
        was = search.measures[number]
        search.measures[number] = sizable[number]
        if (size := search.size(number, sizable[number])) is not None:
            sizes[number] = size
            search.measures[number] = size.given if size.status == "not attainable" else size.measure
        return search.measures[number] != was

    # One jacket's size moves the forces in the others, so they are sized again until none changes.
    for _ in range(_MOST_ROUNDS if len(jackets) > 1 else 1):
        if not sum(map(settle, jackets)):
            break
    # A check covers both faces, so CFRP that is not sized yet must not be what makes it fail.
    for number, measure in bonded.items():
        search.measures[number] = most_cfrp(measure, search.applied(number, measure).before)
    for number in bonded:
        settle(number)
    if not sizes:
        raise InputError(tr("no jacket or CFRP bears on the checks that were chosen"), "retrofit")
    progress(sentence("Checking every member"), len(sizable) / (len(sizable) + 1))
    layered = search.build()
    verification = search.verify(layered)
    doubted = [doubt.sentence for doubt in still_open(verification.doubts)]
    warnings = [*doubted, *notes.warnings(layered, verification.checks), *warnings_on_grades(search.building)]
    if failing := _failing(verification):
        as_given = lay_over(search.building, search.building.retrofit, search.strains)
        failed_anyway = _failing(search.verify(as_given, members={member for member, *_ in failing}))
        if lost := list(dict.fromkeys(key[0] for key in failing if key not in failed_anyway)):
            warnings.append(notes.lost_by_sizing(lost))
    if rests_on_ductility := _rests_on_ductility(verification):
        warnings.insert(0, _UNEARNED)
    return Sizing(
        rests_on_ductility=rests_on_ductility,
        sizes=tuple(sizes[number] for number in sorted(sizes)),
        building=search.building.model_copy(
            update={"retrofit": tuple(filter(None, search.measures.values()))}
        ),
        verification=verification,
        warnings=tuple(warnings),
        not_checked=(*verification.not_checked, *notes.not_checked()),
    )


def _rests_on_ductility(verification: Verification) -> bool:
    q = max((each.q_ductile for each in verification.demand.seismic.values()), default=1.0)
    if verification.verdict != "adequate" or q <= LOW_DUCTILITY_Q:
        return False
    return verified_with(verification, LOW_DUCTILITY_Q).verdict != "adequate"


def _failing(verification: Verification) -> dict[tuple[str, str, str], None]:
    """Member, mode and situation of the checks that are not adequate, the worst first."""
    checks = sorted(verification.checks, key=lambda check: check.severity)
    return {
        (check.member, check.mode, check.situation): None for check in checks if check.verdict != "adequate"
    }


def _sizable(building: Building, entries: Collection[int] | None) -> dict[int, Jacket | Bonding]:
    numbered = enumerate(building.retrofit, start=1)
    sizable = {number: measure for number, measure in numbered if isinstance(measure, Jacket | Bonding)}
    if not sizable:
        cause = tr(
            'has no entry of kind "jacket" or "cfrp"; add one, of any size, with its members and materials'
        )
        raise InputError(cause, "retrofit")
    for number in entries or ():
        if number not in sizable:
            known = ", ".join(map(str, sizable))
            cause = phrase("is not a jacket or CFRP; those are the entries {known}", known=known)
            raise InputError(cause, f"retrofit[{number}]")
    return {number: measure for number, measure in sizable.items() if not entries or number in entries}


def _mended_by(cfrp: Bonding) -> set[tuple[str, str]]:
    return {("bending", place) for place in (*cfrp.places, "section")}
