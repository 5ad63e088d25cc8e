"""The building as it will be once its retrofit is built."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from assessment.building import Building, Source, as_building
from assessment.building.deterioration import LoadTest
from assessment.building.elements import element_ids
from assessment.building.model import matching_members
from assessment.building.retrofit import PLACE_NAMES, Bonding, Cage, Cut, Jacket, Measure
from assessment.building.sections import Section
from assessment.core.errors import InputError
from assessment.core.wording import phrase
from assessment.decisions.retrofit.sections import strengthened
from assessment.decisions.retrofit.strain import InitialStrains

_Sections = dict[str, list[str]]
"""By member: the names of its sections at the start, in the span and at the end."""


@dataclass(frozen=True, kw_only=True)
class Applied:
    """One measure, and what it was found to apply to."""

    measure: Measure
    """The `[[retrofit]]` entry."""
    members: tuple[str, ...]
    """The ids of the members that it applies to."""
    before: tuple[Section, ...]
    """The distinct sections that it met."""
    initial_strains: tuple[float, ...]
    """The strains of the faces when they were bonded, positive in tension."""


@dataclass(frozen=True, kw_only=True)
class Layered:
    building: Building
    applied: tuple[Applied, ...]
    voided_tests: tuple[str, ...]
    """Members whose survived loads say nothing of them as they will be."""


def apply_retrofit(source: Building | Source) -> Building:
    """The building with its `[[retrofit]]` measures built into its sections, and none left to apply.

    `source` is a building file, or what `load_building` read from one.
    """
    building = as_building(source)
    return lay_over(building, building.retrofit).building if building.retrofit else building


def as_it_stands(building: Building) -> Building:
    return building.model_copy(update={"retrofit": ()})


def changes_stiffness(measure: Measure) -> bool:
    return isinstance(measure, Jacket | Cut) or (isinstance(measure, Cage) and measure.anchored)


def lay_over(
    building: Building, measures: Sequence[Measure], strains: InitialStrains | None = None
) -> Layered:
    """`strains` spares analysing the same building again."""
    standing = as_it_stands(building)
    strains = strains or InitialStrains(standing)
    names: _Sections = {member.id: list(member.sections) for member in building.listed_members()}
    sections, applied = dict(building.sections), []
    for number, measure in enumerate(measures, start=1):
        try:
            applied.append(_apply(measure, number, standing, names, sections, strains))
        except InputError as error:
            raise error.in_file(building.file) from None
    treated = {member for each in applied for member in each.members}
    changed = {
        member: (start, span, end) for member, (start, span, end) in names.items() if member in treated
    }
    stiffened = {member for each in applied if changes_stiffness(each.measure) for member in each.members}
    altered = set(treated)
    for model in chain(*building.structural_models.values()):
        if not stiffened.isdisjoint(ids := {member.id for member in model.listed_members()}):
            altered |= ids
    tests, voided = _tests_that_hold(building.load_tests, [*names, *element_ids(building)], altered)
    built = standing.with_each_model(lambda model: model.with_sections(changed))
    built = built.model_copy(update={"sections": sections, "load_tests": tests})
    return Layered(building=built, applied=tuple(applied), voided_tests=voided)


def _apply(
    measure: Measure,
    number: int,
    standing: Building,
    names: _Sections,
    sections: dict[str, Section],
    strains: InitialStrains,
) -> Applied:
    """Adds the new sections to `sections`, and gives them to the members in `names`."""
    where = f"retrofit[{number}]"
    chosen = matching_members(measure.members, names, f"{where}.members")
    members = [member for member in names if member in chosen]
    if strips := [member for member in members if member in standing.strips]:
        cause = phrase(
            "{strip} is the strip of a slab, which no measure strengthens; give the slab as it will be",
            strip=strips[0],
        )
        raise InputError(cause, f"{where}.members")
    single = {member.id for member in standing.members if member.forces}
    of_the_analysis = (*standing.structural_models.keys() - {"members"}, "tables", "earthquake")
    made: dict[tuple[str, float], str] = {}
    for member in members:
        for index, place in enumerate(PLACE_NAMES):
            old, strain = names[member][index], 0.0
            try:
                if isinstance(measure, Bonding):
                    if place not in measure.places and member not in single:
                        continue
                    given = measure.initial_strain
                    strain = strains.at(member, place, measure.face) if given is None else given
                if (old, strain) not in made:
                    made[old, strain] = _unused(f"{old}+{measure.kind}", sections)
                    sections[made[old, strain]] = strengthened(sections[old], measure, strain)
            except InputError as error:
                if error.file is not None or error.place.startswith(of_the_analysis):
                    raise
                cause = phrase(
                    "on section '{old}' of {member}: {cause}", old=old, member=member, cause=error.why
                )
                raise InputError(cause, where) from None
            names[member][index] = made[old, strain]
    for name in made.values():
        try:
            sections[name].check_materials(standing.materials, "")
        except InputError as error:
            raise InputError(error.why, where) from None
    return Applied(
        measure=measure,
        members=tuple(members),
        before=tuple(sections[old] for old in dict.fromkeys(old for old, _ in made)),
        initial_strains=tuple(sorted({strain for _, strain in made})) if isinstance(measure, Bonding) else (),
    )


def _unused(name: str, taken: dict[str, Section]) -> str:
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        candidate = f"{name} ({count})"
    return candidate


def _tests_that_hold(
    tests: Sequence[LoadTest], members: list[str], altered: set[str]
) -> tuple[tuple[LoadTest, ...], tuple[str, ...]]:
    """A load was survived by the member as it was, under the forces that the frame then gave it."""
    kept, voided = [], set()
    for test in tests:
        if test.status == "survived":
            tested = matching_members(test.members, members, "load_tests")
            voided |= tested & altered
            test = test.model_copy(update={"members": tuple(sorted(tested - altered))})
        if test.members:
            kept.append(test)
    return tuple(kept), tuple(member for member in members if member in voided)
