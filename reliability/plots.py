"""Matplotlib figures of results, fits and histories. None touches pyplot's global state."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy import special

from reliability.conduct import Plan, begin
from reliability.errors import ModelError
from reliability.fitting import Fit
from reliability.problem import Problem
from reliability.results import Result
from reliability.sensitivity import Sensitivity
from reliability.sentences import assembled, sentence
from reliability.time import History

__all__ = ["convergence_plot", "history_plot", "limit_state_plot", "probability_plot", "sensitivity_plot"]

_BLUE, _ORANGE, _GREY = "#1f6fb2", "#d9730d", "#666666"
_MOST_BARS = 20


def probability_plot(fits: Fit | Sequence[Fit]) -> Figure:
    """The data and each of `fits` on normal paper, with the 90% band of each point under the first fit."""
    fits = [fits] if isinstance(fits, Fit) else fits
    data = np.array(fits[0].data)
    ranks = np.arange(1, data.size + 1)
    low, middle, high = special.ndtri(special.betaincinv(ranks, ranks[::-1], [[0.05], [0.5], [0.95]]))
    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    axes = _plain(figure.subplots())
    first, scores = fits[0].distribution, np.linspace(low[0] - 0.3, high[-1] + 0.3, 200)
    band = first.from_standard(low), first.from_standard(high)
    axes.fill_betweenx(middle, *band, color=_BLUE, alpha=0.15, linewidth=0, label="90% band of the first fit")
    for found in fits:
        axes.plot(
            found.distribution.from_standard(scores), scores, label=f"{found.family} (AIC {found.aic:.1f})"
        )
    axes.plot(data, middle, "o", color="black", markersize=3.5, label=f"{data.size} values")
    ticks = np.array([0.0001, 0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999, 0.9999])
    axes.set_yticks(special.ndtri(ticks), [f"{100 * tick:g}%" for tick in ticks])
    margin = 0.25 * np.ptp(data)
    axes.set(xlim=(data[0] - margin, data[-1] + margin), ylim=(scores[0], scores[-1]))
    axes.set(xlabel="value", ylabel="probability of not being exceeded")
    axes.legend(frameon=False, loc="lower right")
    return figure


def sensitivity_plot(table: Mapping[str, Sensitivity], *, translate: Callable[[str], str] = str) -> Figure:
    """α and the elasticities of β, for the variables with the largest |α|.

    `table` is the result of `sensitivities`. `translate` puts each label and number into another language.
    """
    names = sorted(table, key=lambda name: -abs(table[name].alpha))[:_MOST_BARS]
    rows, places = [table[name] for name in names], np.arange(len(names))
    figure = Figure(figsize=(8.5, 1.5 + 0.36 * len(names)), layout="constrained")
    left, right = map(_plain, figure.subplots(1, 2, sharey=True))
    alphas = [row.alpha for row in rows]
    bars = left.barh(places, alphas, 0.65, color=[_BLUE if alpha > 0 else _ORANGE for alpha in alphas])
    left.bar_label(bars, fmt=lambda value: translate(assembled("{value:z.2f}", value=value)), padding=3)
    left.set_yticks(places, [f"{name:.30}" for name in names], parse_math=False)
    left.set(
        xlim=(-1.25, 1.25),
        ylim=(len(names) - 0.4, -0.6),
        xlabel=translate(sentence("α  (actions < 0 < resistances)")),
    )
    right.barh(
        places - 0.18,
        [row.elasticity_mean for row in rows],
        0.36,
        color="#2a9d8f",
        label=translate(sentence("mean")),
    )
    right.barh(
        places + 0.18,
        [row.elasticity_std for row in rows],
        0.36,
        color=_GREY,
        label=translate(sentence("deviation")),
    )
    right.set(xlabel=translate(sentence("% change of β for 1% more of the parameter")))
    right.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1.0))
    for axes in (left, right):
        axes.axvline(0, color="black", linewidth=0.8)
        axes.xaxis.set_major_formatter(lambda tick, _: translate(assembled("{tick:g}", tick=round(tick, 12))))
    if len(table) > len(names):
        title = sentence(
            "the {shown} most important of {count} variables", shown=len(names), count=len(table)
        )
        left.set_title(translate(title), fontsize="medium")
    return figure


def history_plot(history: History, target: float | None = None) -> Figure:
    """The three β of a `history` from `beta_over_time`, year by year, with a line at any `target` β."""
    figure = Figure(figsize=(6.4, 4.0), layout="constrained")
    axes = _plain(figure.subplots())
    axes.plot(
        history.years, history.beta_given_survival, "--", color=_GREY, label="in that year, given survival"
    )
    axes.plot(history.years, history.beta_annual, color=_ORANGE, label="in that year")
    axes.plot(history.years, history.beta_cumulative, color=_BLUE, label="by the end of that year")
    if target is not None:
        axes.axhline(target, color="black", linestyle=":", label=f"target {target:g}")
    axes.set(xlabel="year", ylabel="β")
    axes.legend(frameon=False)
    return figure


def convergence_plot(result: Result) -> Figure:
    """How the estimate of Pf and its 95% interval settled, for a `result` that was sampled."""
    if not result.history:
        raise ModelError("this result has no history: only a sampled estimate has one")
    evaluations, pf, low, high = np.transpose(result.history)
    figure = Figure(figsize=(6.4, 4.0), layout="constrained")
    axes = _plain(figure.subplots())
    axes.fill_between(evaluations, low, high, color=_BLUE, alpha=0.15, linewidth=0, label="95% interval")
    axes.plot(evaluations, pf, ".-", color=_BLUE, label="estimate")
    axes.plot(evaluations[[-1, -1]], [low[-1], high[-1]], "_-", color=_ORANGE)
    axes.axhline(result.pf, color=_ORANGE, linestyle=":", label=f"Pf = {result.pf:.3g}, {result.status}")
    # The first intervals can span many powers of ten.
    reach = max(4 * (high[-1] - low[-1]), min(result.pf, 1.2 * np.abs(pf - result.pf).max()))
    axes.set(ylim=(max(0.0, result.pf - reach), min(1.0, result.pf + reach)))
    axes.set(xlabel="evaluations of the limit state", ylabel="Pf")
    axes.legend(frameon=False)
    return figure


def limit_state_plot(
    problem: Problem, result: Result, names: Sequence[str] | None = None, *, grid: int | None = None
) -> Figure:
    """A cut of `problem` through the nearest design point of `result`, with its failing samples projected.

    `names` are the two variables on the axes, by default those with the largest |α|. g is evaluated at `grid`
    points a side. For a Python function that is by default a quarter of the result's evaluations, and 64 at
    least; with a `grid` of 0 it is not called.
    """
    space, alpha = problem._space, result.alpha or {}
    names = list(names or sorted(space.names, key=lambda name: -abs(alpha.get(name, 0.0)))[:2])
    if len(set(names)) != 2 or len(names) != 2 or not set(names) <= set(space.names):
        raise ModelError("the plot needs two different random variables of the limit state")
    if grid is None:
        grid = int(np.clip(np.sqrt(result.evaluations / 4), 8, 150)) if space.calls_functions else 150
    reach = min(8.0, max(4.0, abs(np.nan_to_num(result.beta)) + 1.5))
    sides = [
        problem.variables[name].from_standard(np.linspace(-reach, reach, max(grid, 2))) for name in names
    ]
    figure = Figure(figsize=(6.4, 5.2), layout="constrained")
    axes = _plain(figure.subplots())
    if grid >= 2:
        held = result.design_point or {name: x.median for name, x in problem.variables.items()}
        mesh = np.meshgrid(*sides)
        values = {**held, **dict(zip(names, map(np.ravel, mesh), strict=True))}
        # The budget leaves room for a model that raises to be tried again in parts.
        called = begin(problem, Plan(0, 0.0, 5 * grid**2))[0]
        g = np.ma.masked_invalid(called._space.evaluate(values, grid**2).reshape(grid, grid))
        if g.min() < 0:
            axes.contourf(*mesh, g, [g.min() - 1, 0], colors=[_ORANGE], alpha=0.15)
        if g.min() < 0 < g.max():
            axes.contour(*mesh, g, [0], colors=[_ORANGE])
            axes.plot([], [], color=_ORANGE, label="g = 0")
    if len(failing := result.failing_samples()):
        axes.plot(
            *(failing[name] for name in names),
            ".",
            color=_GREY,
            alpha=0.4,
            markersize=3,
            label="failing samples",
        )
    axes.plot(*(problem.variables[name].median for name in names), "o", color=_BLUE, label="medians")
    if result.design_points:
        points = ([point.values[name] for point in result.design_points] for name in names)
        axes.plot(*points, "*", color="black", markersize=11, label="design points")
    axes.set(xlim=sides[0][[0, -1]], ylim=sides[1][[0, -1]])
    axes.set_xlabel(names[0], parse_math=False)
    axes.set_ylabel(names[1], parse_math=False)
    if space.size > 2:
        where = "the nearest design point" if result.design_points else "their medians"
        axes.set_title(f"the other variables are held at {where}", fontsize="medium")
    figure.legend(frameon=False, ncols=4, loc="outside lower center")
    return figure


def _plain(axes: Any) -> Any:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    return axes
