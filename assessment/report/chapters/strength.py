"""A material's tests: what was read, each standard's characteristic value, the prior and the posterior."""

from typing import TYPE_CHECKING

import numpy as np

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.evidence.insitu import MaterialUpdate
from assessment.evidence.insitu.priors import PRIOR_NAMES
from assessment.evidence.insitu.readings import READING_NAMES
from assessment.report import palette
from assessment.report.document import Annexed, Block, Cell, Figure, Note, Paragraph, Section, Table
from reliability.updating import Sample

if TYPE_CHECKING:
    from assessment.report.figures import Canvas

_STRENGTH = tr("Strength (MPa)")
_ZONE = tr("Zone")
_TESTS = tr("Tests")
_CHARACTERISTIC = tr("Characteristic")
_RESULTS_LISTED = 40
_RESULTS_DRAWN = 300
_ZONES_DRAWN = 20


def chapter(name: str, update: MaterialUpdate) -> Section:
    """For a material that has tests."""
    symbol = formula("f~ck~" if update.kind == "concrete" else "f~fk~" if update.kind == "cfrp" else "f~yk~")
    blocks: list[Block] = [
        *(Paragraph(source.description) for source in update.sources),
        _rules(update, symbol),
        Figure(
            tr("Distribution of the strength before and after the tests (DB-SE D.3.2)"),
            lambda canvas: _draw_update(canvas, update),
            height_cm=6,
        ),
    ]
    if len(update.zones) > 1:
        height = 2.5 + 0.6 * min(len(update.zones), _ZONES_DRAWN)
        caption = tr("Each zone's strength, the weakest first, with the central 90% of its distribution")
        blocks += [
            _zones(update, symbol),
            Figure(caption, lambda c: _draw_zones(c, update), height_cm=height),
        ]
    if update.calibrations:
        caption = tr("The indirect readings against the cores")
        blocks.append(Figure(caption, lambda canvas: _draw_calibrations(canvas, update), height_cm=6))
    title = phrase("Strength of '{name}'", name=name)
    conclusion = Note(_conclusion(update, symbol), "warning" if update.weak_zone else "plain")
    return Section(title, [conclusion, Paragraph(_results(update)), Annexed("data", title, blocks)])


def _conclusion(update: MaterialUpdate, symbol: Text) -> Text:
    found = phrase(
        "The value adopted is **{symbol} = {f:.1f} MPa**", symbol=symbol, f=update.whole.characteristic_mpa
    )
    if update.grade_mpa is not None:
        found = phrase("{found}, against the {grade:.4g} MPa specified", found=found, grade=update.grade_mpa)
    found = formula("{found}. {origin}", found=found, origin=_origin(update))
    if update.weak_zone is None:
        return found
    return phrase(
        "{found} Zone '{zone}' is weaker, with **{f:.1f} MPa**.",
        found=found,
        zone=update.weak_zone,
        f=update.estimate().characteristic_mpa,
    )


def _origin(update: MaterialUpdate) -> Text:
    """Which value is the tests' own, and what moved the adopted one from it."""
    if update.table_mpa is None:
        return tr("There are too few tests for DB-SE Table 5.1, so that value rests on the prior too.")
    own = phrase("The tests alone give {f:.1f} MPa by DB-SE Table 5.1", f=update.table_mpa)
    gain = round(update.whole.characteristic_mpa, 1) - round(update.table_mpa, 1)
    if not gain:
        return formula("{own}.", own=own)
    if update.calibrations:
        cause = tr("updating with the indirect readings")
    elif update.prior_kind == "none":
        cause = tr("the lognormal model")
    else:
        cause = tr("updating the prior with them")
    effect = tr("gives more") if gain > 0 else tr("gives less")
    return formula("{own}; {cause} {effect}.", own=own, cause=cause, effect=effect)


def _results(update: MaterialUpdate) -> Text:
    assert update.model is not None
    sample, factors = Sample.of(update.results_mpa), update.model.campaign.corrections
    sentences = []
    if factors:
        sentences.append(
            phrase(
                "The cores were multiplied by {low:.2f} to {high:.2f}.", low=min(factors), high=max(factors)
            )
        )
    if sample.n <= _RESULTS_LISTED:
        values = join((number(value, ".1f") for value in update.results_mpa), "; ")
        sentences.append(phrase("Results: {values} MPa.", values=values))
    summary = phrase(
        "n = {n}; mean {mean:.2f} MPa; standard deviation {s:.2f} MPa.",
        n=sample.n,
        mean=sample.mean,
        s=sample.std if sample.n > 1 else None,
    )
    return join([*sentences, summary, *update.notes], " ")


def _rules(update: MaterialUpdate, symbol: Text) -> Table:
    assert update.cores_alone is not None
    belief = update.cores_alone.belief
    assert belief is not None
    rows: list[list[Words | Cell]] = [
        [rule.name, number(rule.k), number(rule.fck_mpa, ".1f"), rule.remark]
        for rule in update.rules.values()
    ]
    remark = phrase(
        "Prior: {prior}. Posterior of the logarithm: m″ = {m:.3f}; n″ = {n:g}; s″ = {s:.3f}; ν″ = {dof:g}.",
        prior=PRIOR_NAMES[update.prior_kind],
        m=belief.mean,
        n=belief.n,
        s=belief.std,
        dof=belief.dof,
    )
    name = tr("Bayesian (D.3.2)")
    rows.append([name, number(belief.k), number(update.cores_alone.characteristic_mpa, ".1f"), remark])
    if update.calibrations:
        remark = phrase("{n} places, with the uncertainty of the calibration.", n=update.whole.places)
        name = tr("Bayesian, with readings")
        rows.append([name, number(None), number(update.whole.characteristic_mpa, ".1f"), remark])
    return Table(
        tr("Characteristic strength by each rule (DB-SE 5.3.2)"),
        [tr("Rule"), "k", formula("{symbol} (MPa)", symbol=symbol), tr("Basis")],
        rows,
        note=phrase(
            "The Bayesian value is adopted; phases 2 and 3 take its whole distribution. The design value "
            "of eq. 5.1, for comparison, is {Rd:.1f} MPa.",
            Rd=update.design_mpa,
        ),
    )


def _weakest_first(update: MaterialUpdate) -> list[str]:
    return sorted(update.zones, key=lambda zone: update.by_zone[zone].characteristic_mpa)


def _zones(update: MaterialUpdate, symbol: Text) -> Table:
    rows: list[list[Words | Cell]] = []
    for zone in _weakest_first(update):
        found = update.by_zone[zone]
        value = Cell(
            number(found.characteristic_mpa, ".1f"), "warning" if zone == update.weak_zone else "plain"
        )
        median = number(float(found.distribution.median), ".1f")
        rows.append([zone, number(found.cores, "d"), number(found.places, "d"), median, value])
    return Table(
        tr("Strength by zone (DB-SE D.3.2)"),
        [
            _ZONE,
            _TESTS,
            tr("Places"),
            tr("Median (MPa)"),
            formula("{s} (MPa)", s=symbol),
        ],
        rows,
        note=tr(
            "Hierarchical model: the other zones add confidence, and never make a zone stronger than its "
            "own results."
        ),
    )


def _some(values: np.ndarray) -> np.ndarray:
    """Evenly by rank, the extremes included, so that a large campaign does not swell the page."""
    ranks = np.linspace(0, len(values) - 1, min(len(values), _RESULTS_DRAWN)).round().astype(int)
    return np.sort(values)[ranks]


def _draw_update(canvas: "Canvas", update: MaterialUpdate) -> None:
    axes = canvas.axes(_STRENGTH, tr("Density"))
    curves = [(update.whole.distribution, tr("Posterior"), palette.BLUE)]
    if update.prior is not None and update.prior.n:
        curves.insert(0, (update.prior.log_predictive(), tr("Prior"), palette.AMBER))
    results, adopted = _some(np.array(update.results_mpa)), update.whole.characteristic_mpa
    ends = [min(float(d.quantile(p)), 3 * float(d.median)) for d, _, _ in curves for p in (0.005, 0.99)]
    x = np.linspace(0.95 * min(*ends, results[0], adopted), 1.02 * max(*ends, results[-1]), 240)
    for distribution, label, colour in curves:
        axes.plot(x, distribution.pdf(x), color=colour, label=canvas.say(label))
        axes.fill_between(x, distribution.pdf(x), color=colour, alpha=0.12, linewidth=0)
    style = {"color": palette.INK, "markersize": 14, "clip_on": False, "zorder": 3}
    axes.plot(results, 0 * results, "|", label=canvas.say(_TESTS), **style)
    label = formula("{name}: {f:.1f} MPa", name=_CHARACTERISTIC, f=adopted)
    axes.axvline(adopted, color=palette.BLUE, linestyle="--", linewidth=1, label=canvas.say(label))
    if update.grade_mpa is not None:
        label = phrase("Specified: {f:.4g} MPa", f=update.grade_mpa)
        axes.axvline(
            update.grade_mpa, color=palette.WARNING, linestyle=":", linewidth=1, label=canvas.say(label)
        )
    axes.set(ylim=(0, None), yticks=[])
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _draw_zones(canvas: "Canvas", update: MaterialUpdate) -> None:
    assert update.model is not None
    campaign, zones = update.model.campaign, _weakest_first(update)[:_ZONES_DRAWN]
    estimates, rows = [update.by_zone[zone] for zone in zones], np.arange(len(zones))
    axes = canvas.axes(_STRENGTH, _ZONE)
    low, high = np.array([each.distribution.quantile(np.array([0.05, 0.95])) for each in estimates]).T
    axes.hlines(rows, low, high, color=palette.SKY, linewidth=6, alpha=0.5)
    cores = [_some(campaign.strengths_mpa[campaign.cored & (np.array(campaign.zones) == z)]) for z in zones]
    heights = np.repeat(rows, [len(each) for each in cores])
    axes.plot(np.concatenate(cores), heights, "|", color=palette.INK, markersize=9, label=canvas.say(_TESTS))
    values = [each.characteristic_mpa for each in estimates]
    axes.plot(values, rows, "D", color=palette.BLUE, label=canvas.say(_CHARACTERISTIC))
    axes.set_yticks(rows, [canvas.say(zone, 24) for zone in zones])
    axes.set_ylim(len(zones) - 0.5, -0.5)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _draw_calibrations(canvas: "Canvas", update: MaterialUpdate) -> None:
    assert update.model is not None
    campaign = update.model.campaign
    for position, (name, calibration) in enumerate(update.calibrations.items(), start=1):
        label = formula("{name} (m/s)" if name == "velocity" else "{name}", name=READING_NAMES[name])
        axes = canvas.axes(label, _STRENGTH, at=(1, len(update.calibrations), position))
        readings = campaign.readings[name]
        paired = campaign.cored & ~np.isnan(readings)
        x, y, everywhere = (
            readings[paired],
            campaign.strengths_mpa[paired],
            _some(readings[~np.isnan(readings)]),
        )
        line = np.exp(np.polyval(np.polyfit(np.log(x), np.log(y), 1), np.log(everywhere)))
        axes.plot(
            everywhere,
            line,
            "|-",
            color=palette.SKY,
            linewidth=1,
            label=canvas.say(tr("Readings")),
        )
        step = len(x) // _RESULTS_DRAWN + 1
        axes.plot(x[::step], y[::step], "o", color=palette.BLUE, label=canvas.say(tr("Cores")))
        axes.set_title(
            canvas.say(formula("r = {r:.2f}; n = {n}", r=calibration.correlation, n=calibration.pairs))
        )
        axes.legend(loc="upper left")
