"""The model uncertainty of fiable's N–M and shear resistances, measured on column tests."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from columns import FILE, SHEAR_MODELS, read_tests
from scipy import optimize, special

from assessment.cli.console import print_table
from assessment.evidence.models import load_models
from assessment.report import palette
from assessment.report.document import Figure
from assessment.report.figures import Canvas, render_figure
from reliability.design_values import OTHER_RESISTANCE, design_value
from reliability.distributions import Lognormal

HERE = Path(__file__).parent
FLEXURE_BELOW, SHEAR_ABOVE = 0.6, 1.0
"""The database's own ratio of the shear at flexural strength to the shear strength by ACI 369."""
SPANISH_CODES = ("ce2021", "ehe08")
_RESAMPLES = 400


@dataclass(frozen=True)
class Sample:
    name: str
    default: str
    """The row of the model set that it is compared with."""
    ratios: pd.Series
    """Test over prediction."""
    censored: pd.Series | None = None
    """Where the column reached its flexural strength, so that its shear strength is only known to be more."""


def fit(logs: np.ndarray, censored: np.ndarray) -> Lognormal:
    """By maximum likelihood; with no censoring, the sample's log-mean and log-deviation."""
    if not censored.any():
        return Lognormal.from_log(logs.mean(), logs.std(ddof=1))

    def misfit(parameters: np.ndarray) -> float:
        scores = (logs - parameters[0]) / np.exp(parameters[1])
        return -np.where(censored, special.log_ndtr(-scores), -0.5 * scores**2 - parameters[1]).sum()

    log_mean, log_of_std = optimize.minimize(misfit, [0.3, -1.3]).x
    return Lognormal.from_log(log_mean, np.exp(log_of_std))


def summary(sample: Sample, series: pd.Series, default: Lognormal) -> list[str]:
    """Whole series of tests are resampled, as those of one author are alike."""
    logs = np.log(sample.ratios.to_numpy())
    censored = np.zeros(logs.size, bool) if sample.censored is None else sample.censored.to_numpy()
    clusters = list(series[sample.ratios.index].groupby(series).indices.values())
    generator = np.random.default_rng(0)
    draws = (generator.integers(len(clusters), size=len(clusters)) for _ in range(_RESAMPLES))
    picks = (np.concatenate([clusters[index] for index in draw]) for draw in draws)
    refits = [fit(logs[pick], censored[pick]) for pick in picks]
    theta = fit(logs, censored)

    def with_interval(moment: str) -> str:
        low, high = np.percentile([getattr(refit, moment) for refit in refits], [5, 95])
        return f"{getattr(theta, moment):.2f} ({low:.2f} to {high:.2f})"

    return [
        sample.name,
        f"{(~censored).sum()}" + (f" + {censored.sum()}" if censored.any() else ""),
        str(len(clusters)),
        with_interval("mean"),
        with_interval("cov"),
        f"{sample.ratios[~censored].min():.2f}",
        f"{default.mean:.2f}, {default.cov:.2f}",
        *(
            " / ".join(f"{design_value(x, a, 3.8):.2f}" for x in (theta, default))
            for a in (OTHER_RESISTANCE, 0.8)
        ),
    ]


def _row(model: str) -> str:
    return "theta_R_shear" if model in ("ce2021", "en1992") else "theta_R_shear_other_rules"


def samples(tests: pd.DataFrame) -> list[Sample]:
    flexure = tests[tests["Vp_over_Vo"] <= FLEXURE_BELOW]
    compressed = flexure["P_kn"] * 1e3 > 0.1 * flexure["b"] * flexure["h"] * flexure["fc"]
    found = []
    for suffix, ratio in (("", "ray"), (", no P-delta", "ray_first_order")):
        found += [
            Sample(f"N-M, light compression{suffix}", "theta_R_bending", flexure[ratio][~compressed]),
            Sample(f"N-M, compression{suffix}", "theta_R_compression", flexure[ratio][compressed]),
        ]
    ordinary = flexure["ray"][compressed & (flexure["fc"] <= 50)]
    found.append(Sample("N-M, compression, fc <= 50", "theta_R_compression", ordinary))
    critical = tests[tests["Vp_over_Vo"] > SHEAR_ABOVE]
    slender = critical[critical["a"] / critical["d"] >= 2.5]
    for model in SHEAR_MODELS:
        # The truss gives nothing for stirrups a depth apart.
        own = critical[critical[model] > 0]
        found.append(Sample(f"shear, {model}", _row(model), own["V_kn"] / own[model]))
    mixed = tests[tests["Vp_over_Vo"] > FLEXURE_BELOW]
    for model in SPANISH_CODES:
        ratios = tests["V_kn"] / tests[model]
        found += [
            Sample(f"shear, {model}, a/d >= 2.5", _row(model), ratios[slender.index]),
            Sample(f"shear, {model}, censored", _row(model), ratios[mixed.index], mixed["ray"] >= 1),
        ]
    return found


def draw(canvas: Canvas, tests: pd.DataFrame) -> None:
    rows = load_models().rows

    def default(ax: Any, row: str, start: float, end: float) -> None:
        theta = rows[row].lognormal
        ax.fill_between([start, end], *theta.quantile([0.05, 0.95]), color=palette.AMBER, alpha=0.25, lw=0)
        ax.plot([start, end], [theta.mean] * 2, color=palette.AMBER, label="Default θ_R: mean, and 5% to 95%")

    flexure, shear = tests[tests["Vp_over_Vo"] <= FLEXURE_BELOW], tests[tests["Vp_over_Vo"] > SHEAR_ABOVE]
    ax = canvas.axes("N / (Ac fc)", "Test / prediction", at=(1, 2, 1), title="N–M, along the load ray")
    default(ax, "theta_R_bending", 0, 0.1)
    default(ax, "theta_R_compression", 0.1, 0.9)
    ax.plot(1e3 * flexure["P_kn"] / (flexure["b"] * flexure["h"] * flexure["fc"]), flexure["ray"], ".")
    ax = canvas.axes("Shear span / depth", "Test / prediction", at=(1, 2, 2), title="Shear, Anejo 19")
    default(ax, "theta_R_shear", 1, 4.2)
    for label, own, marker in (
        ("Failed below its flexural strength", shear[shear["ray"] < 1], "o"),
        ("Reached it: a lower bound", shear[shear["ray"] >= 1], "^"),
    ):
        fill = "none" if marker == "^" else palette.BLUE
        ratios = own["V_kn"] / own["ce2021"]
        ax.plot(own["a"] / own["d"], ratios, marker, color=palette.BLUE, mfc=fill, label=label)
    canvas.figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help=f"the folder that holds {FILE}")
    parser.add_argument("--out", type=Path, default=HERE, help="where figure.png goes")
    arguments = parser.parse_args()
    if not (arguments.data / FILE).is_file():
        print(f"Skipped: the public data set {FILE} is not in {arguments.data}.")
        return
    tests, left_out = read_tests(arguments.data)
    print(f"{len(tests)} tests used. Left out: {left_out.value_counts().to_dict()}")
    theirs = tests["M_predicted_knm"] / (tests["Vp_kn"] * tests["a"] / 1e3)
    print(f"Our moment over the database's own prediction: median {theirs.median():.2f}\n")
    rows = load_models().rows
    header = ["", "tests", "series", "mean (90%)", "CoV (90%)", "least", "default", "at 0.32", "at 0.8"]
    print_table(header, (summary(s, tests["series"], rows[s.default].lognormal) for s in samples(tests)))
    for model in SPANISH_CODES:
        both = np.maximum(tests["ray"], tests["V_kn"] / tests[model])
        print(f"By the worse of N-M and {model}, {(both < 1).sum()} fall short; least {both.min():.2f}.")
    arguments.out.mkdir(parents=True, exist_ok=True)
    figure = Figure("", lambda canvas: draw(canvas, tests), height_cm=8)
    (arguments.out / "figure.png").write_bytes(render_figure(figure, "en", "png"))


if __name__ == "__main__":
    main()
