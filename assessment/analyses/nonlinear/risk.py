"""The annual rate at which earthquakes take a building past each limit state."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from assessment.analyses.nonlinear import doubts, notes
from assessment.analyses.nonlinear.fragility import Exceedance, Hazard, exceedance
from assessment.analyses.nonlinear.judgement import site_of
from assessment.analyses.nonlinear.model import bare_models, push_models
from assessment.analyses.nonlinear.results import LIMIT_STATES, is_unmodelled
from assessment.analyses.nonlinear.sampling import sample_capacities
from assessment.building import Building, Source, as_building
from assessment.building.grades import warnings_on_grades
from assessment.building.pushover import MAX_SAMPLES, MIN_SAMPLES, LimitState, Pushover
from assessment.core.arrays import Array
from assessment.core.doubts import answered, still_open
from assessment.core.errors import InputError
from assessment.core.outcome import Outcome
from assessment.core.text import Text
from assessment.core.verdicts import Verdict, verdict_of
from assessment.core.wording import join, phrase, tr, translatable
from assessment.decisions.retrofit.layer import apply_retrofit, as_it_stands
from assessment.evidence.models import REFERENCE_YEARS
from assessment.files.output import plain
from assessment.files.toml import FORMAT
from reliability.targets import LifeSafety

_STANDARD_ERRORS = 2.0
_MUCH_EXTRAPOLATED = 0.1


@dataclass(frozen=True, kw_only=True, eq=False)
class RiskResult(Outcome):
    """Intensities are S_a at `period_s` over its value in the design earthquake."""

    NOTE_KINDS = ("caveats", *Outcome.NOTE_KINDS)

    name: str
    """The building's name."""
    samples: int
    """How many buildings were sampled."""
    seed: int
    """The seed of the sampling."""
    pushovers: int
    """How many pushes were run in all."""
    period_s: float
    """The period at which the intensity is measured, in s."""
    design_sa_m_s2: float
    """S_a at that period in the design earthquake, in m/s²."""
    hazard: Hazard
    """The annual rate at which each intensity is exceeded."""
    hazard_is_assumed: bool
    """The site gives no curve of hazard, so its slope is assumed."""
    limit_states: Mapping[LimitState, Exceedance]
    """The annual rate, probability and β of passing each limit state."""
    capacities: Array
    """(samples, limit states): the intensity that takes each sampled building there."""
    life_safety: LifeSafety
    """DB-SE C.4.1, which limits the annual probability of collapse."""
    caveats: tuple[Text, ...]
    """The file's own reservations about its data."""
    before: "RiskResult | None" = None
    """The building without its retrofit."""

    @property
    def acceptable(self) -> bool | None:
        """Whether collapse is rare enough for C.4.1; None if sampling error or a doubt could turn a pass."""
        if is_unmodelled(self.doubts):
            return None
        return None if self._is_rare_enough and still_open(self.doubts) else self._is_rare_enough

    @property
    def verdict(self) -> Verdict:
        """`acceptable`, in the words that every analysis shares."""
        return verdict_of(self.acceptable)

    @property
    def _is_rare_enough(self) -> bool | None:
        collapse, limit = self.limit_states["collapse"], self.life_safety.annual_pf
        if collapse.annual_pf > limit:
            return False
        return True if collapse.annual_pf * (1 + _STANDARD_ERRORS * collapse.cov) <= limit else None

    @property
    def headline(self) -> Text:
        collapse = self.limit_states["collapse"]
        relation = {
            True: tr("is within"),
            False: tr("is above"),
            None: tr("is too close, for this number of samples, to"),
        }[self._is_rare_enough]
        rate = phrase(
            "The annual probability of collapse by earthquake is {pf:.1e} (annual β = {beta:.2f}), which "
            "{relation} the {limit:.1e} of DB-SE {clause}.",
            relation=relation,
            pf=collapse.annual_pf,
            beta=collapse.annual_beta,
            limit=self.life_safety.annual_pf,
            clause=self.life_safety.governing,
        )
        return join(
            [
                rate,
                *(notes.on_doubts(self.doubts) if self._is_rare_enough or is_unmodelled(self.doubts) else ()),
            ],
            " ",
        )

    def to_dict(self) -> dict[str, Any]:
        found = {name: value for name, value in vars(self).items() if name != "capacities"}
        head = {"format": FORMAT, "verdict": self.verdict, "acceptable": self.acceptable}
        return plain({**head, "headline": self.headline, **found, **self.notes_to_dict()})


def seismic_risk(
    source: Building | Source,
    *,
    samples: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> RiskResult:
    """Sample materials and hinge models through the pushover, and integrate over the site's hazard.

    Each sample is pushed under every pattern, in both senses. `samples` replaces the file's. With a
    `[retrofit]`, the result is that of the strengthened building, and its `before` that of the present one.

    `source` is a building file, or what `load_building` read from one. `seed` fixes every random result. An
    `executor`, from `open_executor`, shares out the work with the same result. `progress` is called with what
    is being done and the fraction of it, from 0 to 1, that is finished.
    """
    building = as_building(source)
    terms = building.pushover or Pushover()
    count = terms.samples if samples is None else samples
    if not MIN_SAMPLES <= count <= MAX_SAMPLES:
        cause = phrase(
            "should be from {min_samples} to {limit:,}, not {count:,}",
            min_samples=MIN_SAMPLES,
            limit=MAX_SAMPLES,
            count=count,
        )
        raise InputError(cause, "samples")
    if seed < 0:
        raise InputError(phrase("cannot be negative, and is {seed}", seed=seed), "seed")
    report = progress or (lambda _stage, _fraction: None)

    def run(state: Building, stage: str) -> RiskResult:
        return _risk(state, terms, count, seed, executor, lambda fraction: report(stage, fraction))

    try:
        strengthened = apply_retrofit(building) if building.retrofit else None
        result = run(as_it_stands(building), translatable("Sampled pushovers"))
        if strengthened is not None:
            result = replace(
                run(strengthened, translatable("Sampled pushovers after retrofit")), before=result
            )
    except InputError as error:
        raise error.in_file(building.file) from None
    return result


def _risk(
    building: Building,
    terms: Pushover,
    samples: int,
    seed: int,
    executor: Executor | None,
    progress: Callable[[float], None],
) -> RiskResult:
    site, earthquake = site_of(building), building.earthquake
    if site is None or site.spectrum is None or earthquake is None:
        raise InputError(
            tr("the annual risk needs the site's hazard: give `[earthquake.site]`"), "earthquake"
        )
    if terms.curve is not None:
        raise InputError(
            tr("the annual risk samples the frames' members, so it cannot use a curve"), "pushover.curve"
        )
    progress(0.0)
    setting, shortened = push_models(building, terms)
    basis, models = setting.basis, [*shortened, *bare_models(setting, shortened)]
    sampled = sample_capacities(models, site.spectrum, samples, seed, executor, progress)
    period = models[int(np.median(sampled.intensities[..., -1], axis=0).argmin())].period_s
    return_periods, ratios, is_assumed = site.hazard(period, earthquake.hazard_slope)
    hazard, capacities = Hazard(ratios, 1 / return_periods), sampled.intensities.min(axis=1)
    if is_assumed:
        hazard = Hazard.of_one_point(1 / site.return_period_years, earthquake.hazard_slope)
    # As in phase 3, a short remaining life earns nothing against earthquakes.
    years = max(basis.years, REFERENCE_YEARS)
    states = {
        state: exceedance(capacities[:, index], hazard, earthquake.dispersion, years)
        for index, state in enumerate(LIMIT_STATES)
    }
    pushovers = samples * sum(len(model.cases) for model in models)
    shears = [shear for model in models for shear in doubts.joint_shears_before_collapse(model)]
    # The rate grows with any more weight, so no margin excuses a doubt on it.
    found = [
        *doubts.on_joints(shears, up_to_collapse=True),
        *doubts.on_models(models, terms),
        *doubts.on_the_building(setting, terms, margin=1.0),
    ]
    return RiskResult(
        name=building.name,
        samples=samples,
        seed=seed,
        pushovers=pushovers,
        period_s=period,
        design_sa_m_s2=float(site.spectrum.elastic(period)),
        hazard=hazard,
        hazard_is_assumed=is_assumed,
        limit_states=states,
        capacities=capacities,
        life_safety=basis.life_safety,
        caveats=building.caveats,
        assumptions=(
            *notes.assumptions(terms, models),
            *_assumptions(terms, earthquake.dispersion, basis.life_safety),
        ),
        warnings=(
            *notes.on_bars(terms, models),
            *_on_hazard(states, return_periods, earthquake.hazard_slope if is_assumed else None),
            *_on_samples(states, sampled.unfinished, pushovers),
            *warnings_on_grades(building),
        ),
        not_checked=notes.not_checked(building, terms, models),
        doubts=answered(found, building.justified),
    )


def _assumptions(terms: Pushover, record: float, limits: LifeSafety) -> Iterator[Text]:
    yield phrase(
        "The annual risk uses assumed, unverified dispersions: rotation capacity {rotation:g}, shear "
        "strength {shear:g}, stiffness {stiffness:g}, with a correlation of {correlation:g} between "
        "members, and {record:g} from one ground motion to another. Its samples carry no confidence or "
        "partial factor, and its loads and masses are not sampled.",
        record=record,
        **dict(terms.dispersions),
    )
    yield phrase(
        "DB-SE gives no figures for C.6; the limit of {limit:.1e} a year follows from those in "
        "`[evaluation]`, or their defaults. A code's hazard may be a median, and the mean rate is then "
        "higher.",
        limit=limits.individual_pf,
    )


def _on_hazard(
    states: Mapping[LimitState, Exceedance], years: Array, assumed_slope: float | None
) -> Iterator[Text]:
    if assumed_slope is not None:
        yield phrase(
            "The site's code gives one return period, so the whole hazard curve is extrapolated from it, "
            "with an assumed `hazard_slope` of {slope:g}.",
            slope=assumed_slope,
        )
        return
    for state, found in states.items():
        if found.share_below_hazard + found.share_above_hazard > _MUCH_EXTRAPOLATED:
            yield phrase(
                "The rate of {state} rests on extrapolated hazard: {below:.0%} of it comes from return "
                "periods under {first:.0f} years, and {above:.0%} from those over {last:.0f}.",
                state=notes.LIMIT_STATE_NAMES[state],
                below=found.share_below_hazard,
                above=found.share_above_hazard,
                first=float(years[0]),
                last=float(years[-1]),
            )


def _on_samples(states: Mapping[LimitState, Exceedance], unfinished: int, pushovers: int) -> Iterator[Text]:
    for state, found in states.items():
        if found.share_without_earthquake:
            yield phrase(
                "{share:.1%} of the sampled buildings pass the limit state of {state} under gravity alone, "
                "and count as passing it every year.",
                share=found.share_without_earthquake,
                state=notes.LIMIT_STATE_NAMES[state],
            )
    if unfinished:
        yield phrase(
            "{count:,} of the {total:,} sampled pushovers ended at `max_drift`, or for want of equilibrium, "
            "before a member collapsed. Their end counts as collapse.",
            count=unfinished,
            total=pushovers,
        )
