"""The admissible loads in words: the owner's answer, for the next steps and the report."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from assessment.analyses.admissible import AdmissibleLoad, Limit, OtherUse
from assessment.analyses.admissible.part import STEPS_A_KN_M2
from assessment.analyses.footings.results import CRITERIA
from assessment.building import Building
from assessment.core.doubt_words import subject
from assessment.core.text import Text, Words
from assessment.core.wording import capitalised, formula, join, names, phrase, tr
from assessment.modes import failure_mode

_FLOORS_NAMED = 8
WITH_RETROFIT = tr("This supposes the retrofit built.")
_ADMISSIBLE = tr("{use} is admissible.")
_ADMISSIBLE_WITH_RETROFIT = tr("{use} is admissible once the retrofit is built.")
_NO_EARTHQUAKE = tr("That leaves out the earthquake.")


def limit_words(limit: Limit) -> Text:
    match limit.kind:
        case "check":
            return phrase("{mode} in {member}", member=limit.member, mode=failure_mode(limit.mode).title)
        case "footing":
            return phrase(
                "{criterion} at footing {member}", member=limit.member, criterion=CRITERIA[limit.mode][0]
            )
        case "stability":
            return tr("stability")
    return phrase("a doubt about {subject}", subject=subject(limit.mode))


def load_words(kn_m2: float | None, *, is_bound: bool = False) -> Text:
    if kn_m2 is None:
        return tr("none")
    return formula("≥\u00a0{load:.2f}" if is_bound else "{load:.2f}", load=kn_m2)


def use_words(use: OtherUse) -> Text:
    parts: list[Words] = [each for each in (use.name, use.category) if each is not None]
    return join([*parts, formula("{load:g}\u00a0kN/m²", load=use.kn_m2)])


def answers(loads: Sequence[AdmissibleLoad], building: Building, *, is_retrofitted: bool) -> Iterator[Text]:
    """Whether each other use is admissible, and then what the floors admit."""
    asked: dict[OtherUse, list[Text]] = defaultdict(list)
    for load in loads:
        for use in load.uses:
            asked[use].append(load.name)
            if use.when == "today" and (proposed := as_proposed(load)) is not None:
                asked[proposed].append(load.name)
    is_shaken = any(action.kind == "seismic" for action in building.actions.values())
    for use, floors in asked.items():
        which = tr("the proposed use") if use.when == "proposed" else tr("today's use")
        subject = phrase("{which} of {floors} ({use})", which=which, floors=names(floors), use=use_words(use))
        if use.fails is None:
            words = _ADMISSIBLE_WITH_RETROFIT if is_retrofitted else _ADMISSIBLE
            yield join([capitalised(words.format(use=subject)), *[_NO_EARTHQUAKE] * is_shaken], " ")
        else:
            yield capitalised(
                phrase(
                    "{use} is not admissible, because of {limit}.", use=subject, limit=limit_words(use.fails)
                )
            )
    if loads:
        yield join([*_overloaded(loads), *_admitted(loads, building), *[WITH_RETROFIT] * is_retrofitted], " ")


def clears_todays_use(loads: Sequence[AdmissibleLoad], *, is_retrofitted: bool) -> bool:
    """Where the file's loads pass as the building stands. Other uses were tried only with the retrofit."""
    return all(
        use.is_admissible and not (is_retrofitted and use.kn_m2 > load.assessed_kn_m2)
        for load in loads
        for use in load.uses
        if use.when == "today"
    )


def _overloaded(loads: Sequence[AdmissibleLoad]) -> Iterator[Text]:
    """A floor whose file describes the proposed use has had its answer already."""
    floors = [
        load.name
        for load in loads
        if all(use.when != "today" for use in load.uses) and (own := as_proposed(load)) and own.fails
    ]
    if floors:
        yield phrase("The assessed load is not admissible at {floors}.", floors=names(floors, 4))


def as_proposed(load: AdmissibleLoad) -> OtherUse | None:
    """The file's own use. None where its load lies within the search's last step, which then cannot tell."""
    excess = math.inf if load.kn_m2 is None else load.assessed_kn_m2 - load.kn_m2
    if excess > 0 and (load.governing is None or excess < 1 / STEPS_A_KN_M2 - 1e-9):
        return None
    name, fails = Text.verbatim(load.action), load.governing if excess > 0 else None
    return OtherUse(when="proposed", name=name, category=None, kn_m2=load.assessed_kn_m2, fails=fails)


def _admitted(loads: Sequence[AdmissibleLoad], building: Building) -> Iterator[Text]:
    is_one_action = len({load.action for load in loads}) == 1

    def label(load: AdmissibleLoad) -> Text:
        return (
            load.name if is_one_action else formula("{name} ({action})", name=load.name, action=load.action)
        )

    def figure(load: AdmissibleLoad) -> Text:
        value = load_words(load.kn_m2, is_bound=load.is_bound)
        if load.governing is None or (len(loads) > 2 and load.kn_m2 is not None and not load.uses):
            return phrase("{load} at {floor}", floor=label(load), load=value)
        return phrase(
            "{load} at {floor}, set by {limit}",
            floor=label(load),
            load=value,
            limit=limit_words(load.governing),
        )

    if len(loads) > _FLOORS_NAMED:
        least = min(loads, key=lambda load: -1 if load.kn_m2 is None else load.kn_m2)
        yield phrase(
            "The report's options for intervention give the admissible imposed load of {count} floors. The "
            "least, in kN/m², is {least}.",
            count=len(loads),
            least=figure(least),
        ).with_id("section-11-gives-the-admissible-imposed-f166")
    else:
        yield phrase(
            "The admissible imposed load, in kN/m², is {loads} (D.8.2).", loads=join(map(figure, loads), "; ")
        )
    yield from conditions(loads, building)


def _beyond_every_limit(loads: Sequence[AdmissibleLoad]) -> list[str]:
    """The members that fail, and that carry none of the structure's floors."""
    floors = [load for load in loads if load.covers == "structure"]
    if all(load.kn_m2 is None for load in floors):
        return []
    left = [load.failing_elsewhere for load in floors]
    return [member for member in left[0] if all(member in others for others in left)]


def conditions(loads: Sequence[AdmissibleLoad], building: Building) -> Iterator[Text]:
    """What must be read with those figures."""
    if len(building.uses) > 1 and any(load.uses and load.panels for load in loads):
        yield tr("Each other use was checked by itself, with the other floors as assessed.")
    if any(load.kn_m2 is not None and load.together_kn_m2 != load.kn_m2 for load in loads):
        yield tr(
            "Each figure is for one floor, with the other loads as assessed; they do not hold all at once."
        )
    if alone := [load.name for load in loads if load.covers == "joists" and load.kn_m2 is not None]:
        yield phrase(
            "That of {floors} covers the joists alone, and not what bears them.", floors=names(alone, 4)
        )
    if punched := [load.name for load in loads if load.covers == "punching" and load.kn_m2 is not None]:
        yield phrase("That of {supports} covers punching alone.", supports=names(punched, 4))
    if bare := [load.name for load in loads if "floor" in load.leaves_out and load.kn_m2 is not None]:
        yield phrase(
            "The floor itself is not checked at {floors}, and may admit less.", floors=names(bare, 4)
        )
    if any("footings" in load.leaves_out and load.kn_m2 is not None for load in loads):
        yield tr("The footings that the file does not give may admit less.")
    if failing := _beyond_every_limit(loads):
        yield phrase(
            "A limit on one floor does not remedy what fails elsewhere: {members}.", members=names(failing, 4)
        )
    if any(entry.is_progressive for entry in building.corrosion):
        yield tr(
            "This holds to the end of the remaining life, even if the corrosion is not stopped."
        ).with_id("this-is-to-the-end-of-1983")
    if any(action.kind == "seismic" for action in building.actions.values()):
        yield tr("The earthquake is left out: assess it again with any heavier use.")
