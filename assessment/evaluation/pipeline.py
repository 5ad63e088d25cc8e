"""File → building → action effects → phases → measures → result."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial
from typing import Any

from assessment.analyses.admissible import admissible_loads, check_uses
from assessment.analyses.stability import is_stable_under
from assessment.building import Building, Source, as_building
from assessment.core.doubts import answered, still_open, unless_doubted
from assessment.core.errors import InputError
from assessment.core.outcome import Noted
from assessment.core.progress import ANALYSING, SEARCHING, unreported, within
from assessment.core.text import Text
from assessment.core.verdicts import Verdict
from assessment.decisions.measures import (
    corrosion_histories,
    inspection_programme,
    largest_imposed_load,
    urgent_members,
)
from assessment.decisions.planning import plan_campaigns
from assessment.decisions.retrofit import compare_retrofit
from assessment.evaluation import advice, notes
from assessment.evaluation.classical_strength import passes_resting_on_the_prior
from assessment.evaluation.doubts import unused_answers
from assessment.evaluation.errands import Errands
from assessment.evaluation.headline import headline, reasons
from assessment.evaluation.particulars import check_particulars
from assessment.evaluation.parts import run_parts
from assessment.evaluation.qualitative import evaluate_qualitatively
from assessment.evaluation.result import Assessment, Measures
from assessment.evaluation.scope import scope_of
from assessment.evaluation.standing import standing_of
from assessment.evaluation.tables_read import tables_read
from assessment.evaluation.validation import NOTHING_TO_ASSESS
from assessment.evaluation.warnings import warnings
from assessment.phases import verify

_LOAD_SEARCHED_BETWEEN = 0.3, 0.9
"""For the progress: the part of the search for measures that goes to the largest imposed load."""


def assess(
    source: Building | Source,
    *,
    last_phase: int = 3,
    seed: int = 0,
    options: bool = True,
    executor: Executor | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Assessment:
    """Assess a building by DB-SE Annex D.

    `source` is a building file, or what `load_building` read from one. A `last_phase` of 1 or 2 gives an
    unconfirmed verdict. Without `options`, the searches that cannot change the verdict are left out: the
    largest imposed loads, the tests worth paying for, and β year by year. An `executor` shares out the checks
    of a large building, with the same result. Bad input raises `InputError`.

    `seed` fixes every random result. `progress` is called with what is being done and the fraction of it,
    from 0 to 1, that is finished.
    """
    building = as_building(source)
    try:
        return _assess(building, last_phase, seed, options, executor, progress or unreported)
    except InputError as error:
        raise error.in_file(building.file) from None


def _assess(
    building: Building,
    last_phase: int,
    seed: int,
    options: bool,
    executor: Executor | None,
    progress: Callable[[str, float], None],
) -> Assessment:
    check_uses(building)
    mistyped = check_particulars(building)
    retrofit = None
    if building.retrofit:
        retrofit = compare_retrofit(
            building, last_phase=last_phase, seed=seed, executor=executor, progress=progress
        )
        today, verification = retrofit.before, retrofit.after
    else:
        today = verification = verify(
            building, last_phase=last_phase, seed=seed, executor=executor, progress=progress
        )
    errands = Errands(verification, executor)
    errands.spare_memory()
    progress(ANALYSING, 0.0)
    # Its working takes much memory for a moment, so it comes before the structure is analysed again.
    redistribution = verification.redistribution
    # Found first, so that a worker's copy of the verification comes with them.
    own_doubts = verification.doubts
    resting_on_the_prior = errands.start(passes_resting_on_the_prior, errands.own_executor)
    qualitative = evaluate_qualitatively(building, is_calculated=bool(verification.checks))
    parts = run_parts(building, verification, progress)
    results = [part for part in (retrofit, *parts.results.values()) if part is not None]
    of_members = verification.verdict_of_checks
    if not verification.checks:
        if qualitative is None and not results:
            raise InputError(NOTHING_TO_ASSESS)
        # A file of footings alone is judged on them.
        unproven: Verdict = "adequate" if building.footings else "undetermined"
        of_members = unproven if qualitative is None else qualitative.capacity
    doubts = answered([*own_doubts, *parts.doubts], verification.basis.building.justified)
    verdict = unless_doubted(parts.verdict(of_members), doubts)
    # What stops a pass with the retrofit, as an unearned q does, is not cleared by leaving the retrofit out.
    standing = None if retrofit is None else standing_of(today, parts, doubts)
    without_retrofit = None if standing is None else standing.verdict
    if without_retrofit == of_members == "adequate" != verdict:
        without_retrofit = "undetermined"

    imposed_search = planning = None
    if options:
        errands = errands.ready_for_loads(doubts, parts.beside_the_floors)
        is_stable = partial(is_stable_under, verification.basis.building, verification.demand)
        told = errands.own_progress(within(progress, *_LOAD_SEARCHED_BETWEEN))
        largest = partial(largest_imposed_load, executor=errands.own_executor, progress=told)
        imposed_search = errands.start(largest, is_stable, doubts, parts.at_one_load)
        if verification.verdict == "inadequate":
            planning = errands.start(partial(plan_campaigns, seed=seed))
    # The longest search, which stays here so that it can tell its progress.
    floor_loads = admissible_loads(verification, doubts, parts.beside_the_floors, progress) if options else ()
    errands.spare_memory()
    progress(SEARCHING, 0.0)
    histories = corrosion_histories(verification) if options else ()
    noted = [*results, redistribution]
    progress(SEARCHING, 0.05)
    plan = planning() if planning else None
    progress(SEARCHING, _LOAD_SEARCHED_BETWEEN[0])
    imposed_load = imposed_search() if imposed_search else None
    progress(SEARCHING, _LOAD_SEARCHED_BETWEEN[1])
    # Until a retrofit is built, the danger is that of the building as it stands.
    urgent = urgent_members(today)
    steps = advice.next_steps(
        verdict,
        verification,
        urgent,
        imposed_load,
        histories,
        parts,
        without_retrofit=without_retrofit,
        doubts=doubts,
        floor_loads=floor_loads,
    )
    scope = scope_of(verification)
    why = reasons(
        verdict,
        verification,
        objections=list(parts.objections(of_members)),
        doubts=doubts,
        without_retrofit=without_retrofit,
        is_cleared=of_members == "adequate",
    )
    own_warnings = [
        *(doubt.sentence for doubt in still_open([*doubts, *parts.side_doubts])),
        *unused_answers(building.justified, [*doubts, *parts.side_doubts]),
        *resting_on_the_prior(),
        *warnings(verification),
        *(qualitative.warnings if qualitative else ()),
        *mistyped,
    ]
    attributes: dict[str, Any] = {
        key: each for key, each in parts.results.items() if hasattr(Assessment, key)
    }
    return Assessment(
        building=verification.basis.building,
        verdict=verdict,
        headline=headline(verdict, verification, scope, why, is_retrofitted=retrofit is not None),
        reasons=why,
        scope=scope,
        tables=tables_read(verification.basis, verification.demand),
        rests_on_justification=verdict == "adequate" and bool(doubts),
        doubts=doubts,
        verification=verification,
        measures=Measures(
            urgent=urgent,
            imposed_load=imposed_load,
            admissible_loads=floor_loads,
            inspections=inspection_programme(verification, histories),
            next_steps=tuple(steps),
        ),
        histories=histories,
        qualitative=qualitative,
        retrofit=retrofit,
        standing=standing,
        planning=plan,
        analyses=parts.results,
        **attributes,
        caveats=building.caveats,
        assumptions=_gather("assumptions", [*notes.assumptions(verification), *parts.assumptions], noted),
        choices=tuple(notes.choices(verification)),
        warnings=_gather("warnings", own_warnings, [*noted, plan]),
        not_checked=_gather(
            "not_checked", [*parts.left_out, *notes.not_checked(verification)], [*noted, plan]
        ),
    )


def _gather(kind: str, own: Iterable[Text], results: Iterable[Noted | None]) -> tuple[Text, ...]:
    """The notes of one kind from every analysis, each once."""
    sentences = [*own, *(note for result in results if result is not None for note in getattr(result, kind))]
    return tuple({sentence.en: sentence for sentence in sentences}.values())
