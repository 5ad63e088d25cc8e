"""θ_R of punching, of joints and of Anejo 19's shear: fitted on some authors, and checked on the others."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import brittle
import columns
import numpy as np
import pandas as pd
import strict
from run import SHEAR_ABOVE, fit

from assessment.cli.console import print_table
from assessment.codes.asce41.joints import EXTERIOR, INTERIOR
from reliability.distributions import Lognormal

_SPLITS = 200
_OLD_CONCRETE_MPA, _LIGHT_PERCENT, _DEEP_MM = 20, 0.7, 500


def _fitted(ratios: pd.Series) -> Lognormal:
    return fit(np.log(ratios.to_numpy()), np.zeros(len(ratios), dtype=bool))


def _moments(ratios: pd.Series) -> str:
    if len(ratios) < 5:
        return f"{len(ratios)} tests"
    theta = _fitted(ratios)
    return f"{theta.mean:.2f}, {theta.cov:.2f} ({len(ratios)})"


def held_out(tests: pd.DataFrame) -> list[str]:
    """Fitted on a random half of the series, and checked on the other half, many times with seed 0."""
    generator, series, means, below = np.random.default_rng(0), tests.series.unique(), [], []
    for _ in range(_SPLITS):
        is_fitted = tests.series.isin(generator.permutation(series)[: len(series) // 2])
        theta, others = _fitted(tests.ratio[is_fitted]), tests.ratio[~is_fitted]
        means.append(_fitted(others).mean / theta.mean)
        below.append((others < theta.quantile(0.05)).mean())
    low, high = np.percentile(means, [5, 95])
    return [str(len(series)), f"{low:.2f} to {high:.2f}", f"{np.mean(below):.1%}"]


def thin_parts(tests: pd.DataFrame) -> list[str]:
    rho = tests.get("rho", pd.Series(np.inf, tests.index))
    parts = (tests.fc < _OLD_CONCRETE_MPA, rho < _LIGHT_PERCENT, tests.d > _DEEP_MM)
    return [_moments(tests.ratio[each]) for each in parts]


def data_sets(folder: Path) -> Iterator[tuple[str, pd.DataFrame]]:
    """Those that the folder has."""
    if (folder / brittle.PUNCHING).is_file():
        yield "punching", brittle.punching_tests(folder)
    if (folder / brittle.BEAMS).is_file():
        yield "shear, no stirrups", brittle.beam_tests(folder)
    if (folder / columns.FILE).is_file():
        tests, _ = columns.read_tests(folder)
        own = tests[tests.Vp_over_Vo > SHEAR_ABOVE]
        yield "shear, stirrups", own[["series", "fc", "d"]].assign(ratio=own.V_kn / own.ce2021)
    if (folder / brittle.JOINTS).is_file():
        yield "joints, as interior", brittle.joint_tests(folder, INTERIOR)
        yield "joints, as exterior", brittle.joint_tests(folder, EXTERIOR)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the public data sets")
    if not (found := list(data_sets(parser.parse_args().data))):
        print("Skipped: the folder has none of the public data sets.")
        return
    header = ["", "mean, CoV (tests)", "least", "series", "held-out mean", "below 5%", "old", "light", "deep"]
    print_table(
        header,
        (
            [name, _moments(tests.ratio), f"{tests.ratio.min():.2f}", *held_out(tests), *thin_parts(tests)]
            for name, tests in found
        ),
    )
    for share in (0.2, 0.5):
        betas = ", ".join(f"{row} {beta:.2f}" for row, beta in strict.under_gravity(share).items())
        print(f"Strict design, {share:.0%} imposed: {betas}")
    print(
        "In an earthquake:",
        ", ".join(f"{mode} {beta:.2f}" for mode, beta in strict.in_an_earthquake().items()),
    )


if __name__ == "__main__":
    main()
