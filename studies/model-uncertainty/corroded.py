"""What corrosion adds to θ_R of beams: fitted on some series of tests, and checked on the others."""

import argparse
import math
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, stats

from assessment import parse_building
from assessment.cli.console import print_table
from assessment.evidence.corroding import FULL_LOSS
from assessment.modes import SectionCapacity
from assessment.phases import verify
from reliability.distributions import Lognormal

BENDING, SHEAR = "corroded_beams_bending.csv", "corroded_beams_shear.xlsx"
_SPLITS = 100
_BANDS = {"bending": [0, 0.05, 0.1, 0.2, 1], "shear": [0, 0.15, 0.3, 1]}
_DEEP_SPAN = 2.0
"""Below this a/d an arch carries the load, which no formula for a slender beam describes."""
_MATERIALS = {"c": {"kind": "concrete", "fck_mpa": 30}, "s": {"kind": "rebar", "fyk_mpa": 500}}


def _capacity(section: dict, **strengths: float) -> SectionCapacity:
    materials = _MATERIALS | {"w": _MATERIALS["s"]}
    sections = {"beam": section | {"concrete": "c", "steel": "s"}}
    building = parse_building({"name": "Test", "materials": materials, "sections": sections})
    return SectionCapacity(building, "beam", strengths=strengths)


def bending_tests(folder: Path) -> pd.DataFrame:
    """Simply supported beams, with their bottom bars reduced by the measured loss of mass."""
    file = pd.read_csv(folder / BENDING)
    file = file[~file.Test_Type.str.contains("CONT")]
    b, h, loss = file["W (mm)"], file["D (mm)"], file["Mass Loss (%)"] / 100
    predicted = []
    for number, test in file.iterrows():
        gross = b[number] * h[number] / 100
        layers = [
            (test["Tension Ratio (%)"] * gross * (1 - loss[number]), h[number] - test["Bottom Cover (mm)"]),
            (test["Comp Ratio (%)"] * gross, test["Top Cover (mm)"]),
        ]
        bars = [{"area_mm2": area, "depth_mm": depth} for area, depth in layers if area and depth]
        section = {"b_mm": b[number], "h_mm": h[number], "bars": bars}
        predicted.append(float(_capacity(section, c=test["fc (MPa)"], s=test["fy (MPa)"]).moment_knm(0.0)))
    sizes = ["W (mm)", "D (mm)", "L (mm)"]
    alike = [*sizes, "Tension Ratio (%)", "Bottom Cover (mm)", "Shear Span (mm)"]
    return pd.DataFrame(
        {
            "ratio": file.M_max_exp / predicted,
            "series": file.groupby(sizes).ngroup(),
            "alike": file.groupby(alike).ngroup(),
            "loss": loss,
            "span": file["Shear Span (mm)"] / (h - file["Bottom Cover (mm)"]),
            "has_stirrups": file["Volumetric Ratio"] > 0,
        }
    )


def shear_tests(folder: Path) -> pd.DataFrame:
    """By Anejo 19, with the bars and the stirrups reduced by their measured losses."""
    file = pd.read_excel(folder / SHEAR, engine="openpyxl")
    predicted = []
    for test in file.itertuples():
        bars = [
            {"area_mm2": test.rho_l / 100 * test.b * test.h0 * (1 - test.eta_l / 100), "depth_mm": test.h0}
        ]
        # The loss is put on the stirrups' strength, since a building file takes no very thin stirrup.
        diameter = math.sqrt(2 * test.rho_v / 100 * test.b * test.s / math.pi)
        stirrups = {"diameter_mm": diameter, "spacing_mm": test.s, "steel": "w"}
        section = {"b_mm": test.b, "h_mm": test.h, "bars": bars, "stirrups": stirrups}
        capacity = _capacity(section, c=test.fc, s=test.fy, w=test.fyv * (1 - test.eta_w / 100))
        predicted.append(float(capacity.shear_kn(0.0)))
    return pd.DataFrame(
        {
            "ratio": file.y / predicted,
            "series": file.groupby(["b", "h", "h0"]).ngroup(),
            "alike": file.groupby(["b", "h", "h0", "lambda_s", "s"]).ngroup(),
            "loss": file.eta_w.where(file.eta_w > 0, file.eta_l) / 100,
            "span": file.lambda_s,
            "has_stirrups": True,
        }
    )


def over_controls(tests: pd.DataFrame, full_loss: float) -> pd.DataFrame:
    """The slender corroded beams with stirrups, each over the sound beams that are like it.

    That leaves out what the formula misses in a sound beam, which the usual θ_R already has.
    """
    slender = tests[(tests.span >= _DEEP_SPAN) & tests.has_stirrups]
    controls = slender[slender.loss == 0].groupby("alike").ratio.mean()
    corroded = slender[slender.loss > 0]
    own = corroded.assign(ratio=corroded.ratio / corroded.alike.map(controls)).dropna()
    return own.assign(weight=np.minimum(own.loss / full_loss, 1))


def fitted(tests: pd.DataFrame) -> tuple[Lognormal, float]:
    """κ and the tests' own noise, by maximum likelihood: ln ratio = weight·ln κ + noise."""
    logs, weight = np.log(tests.ratio.to_numpy()), tests.weight.to_numpy()

    def unlikelihood(point: np.ndarray) -> float:
        return -stats.norm.logpdf(logs, weight * point[0], np.hypot(weight * point[1], point[2])).sum()

    bounds = [(None, None), (1e-3, None), (1e-2, None)]
    mean, std, noise = optimize.minimize(unlikelihood, [0.0, 0.2, 0.1], bounds=bounds).x
    return Lognormal.from_log(mean, std), noise


def _row(name: str, tests: pd.DataFrame) -> list[str]:
    """With a fit on a random half of the series checked on the other half, many times with seed 0."""
    (kappa, noise), generator, series = fitted(tests), np.random.default_rng(0), tests.series.unique()
    covs, below = [], []
    for _ in range(_SPLITS):
        is_fitted = tests.series.isin(generator.permutation(series)[: len(series) // 2])
        (half, own_noise), others = fitted(tests[is_fitted]), tests[~is_fitted]
        spread = np.hypot(others.weight * half.log_std, own_noise)
        covs.append(half.cov)
        below.append(
            (np.log(others.ratio) < stats.norm.ppf(0.05, others.weight * half.log_mean, spread)).mean()
        )
    low, high = np.percentile(covs, [5, 95])
    figures = (f"{value:.2f}" for value in (kappa.mean, kappa.cov, noise))
    return [
        name,
        str(len(tests)),
        str(len(series)),
        *figures,
        f"{low:.2f} to {high:.2f}",
        f"{np.mean(below):.1%}",
    ]


def _plain(name: str, ratios: pd.Series) -> list[str]:
    return [
        name,
        str(len(ratios)),
        f"{ratios.mean():.2f}",
        f"{np.log(ratios).std():.2f}",
        f"{ratios.min():.2f}",
    ]


def strict_betas(imposed_share: float, *, is_corroded: bool) -> dict[str, float]:
    """By mode, the β over 50 years of a beam that has lost 15% of its steel and then just meets the code."""
    bars = [{"bars": "3Ø20", "depth_mm": depth} for depth in (50, 450)]
    beam = {"b_mm": 300, "h_mm": 500, "concrete": "c", "steel": "s", "bars": bars, "stirrups": "Ø8/150"}
    entry = {"members": ["M"], "section_loss": 0.15, "stirrup_loss": 0.15, "tested_model": is_corroded}

    def checks(sizes: dict[str, float]) -> dict:
        shares = {"floor": 1 - imposed_share, "use": imposed_share}
        forces = {name: {key: share * size for key, size in sizes.items()} for name, share in shares.items()}
        tables = {
            "name": "Strict design",
            "materials": _MATERIALS,
            "sections": {"beam": beam},
            "corrosion": [entry],
        }
        tables["actions"] = {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}}
        building = parse_building(tables | {"members": [{"id": "M", "section": "beam", "forces": forces}]})
        return {check.mode: check for check in verify(building).checks}

    first = checks({"M_knm": 100, "V_kn": 100})
    sizes = {
        "M_knm": 100 / first["bending"].phase1.utilisation,
        "V_kn": 100 / first["shear"].phase1.utilisation,
    }
    return {mode: check.phase3.beta for mode, check in checks(sizes).items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the public data sets")
    folder = parser.parse_args().data
    if not ((folder / BENDING).is_file() and (folder / SHEAR).is_file()):
        print(f"Skipped: the folder lacks {BENDING} or {SHEAR}.")
        return
    tests = {"bending": bending_tests(folder), "shear": shear_tests(folder)}
    relative = {mode: over_controls(each, FULL_LOSS[mode]) for mode, each in tests.items()}
    rows = []
    for mode, each in tests.items():
        rows += [
            _plain(f"{mode}, sound", each.ratio[each.loss == 0]),
            _plain(f"{mode}, corroded", each.ratio[each.loss > 0]),
        ]
        own = relative[mode]
        bands = own.groupby(pd.cut(own.loss, _BANDS[mode]), observed=True).ratio
        rows += [_plain(f"{mode} over controls, loss in {band}", ratios) for band, ratios in bands]
    print_table(["Test over prediction", "tests", "mean", "std of ln", "least"], rows)
    header = ["κ", "tests", "series", "mean", "CoV", "noise", "CoV of halves", "held out below 5%"]
    print_table(header, (_row(mode, each) for mode, each in relative.items()))
    for share in (0.2, 0.5):
        for is_corroded in (False, True):
            betas = ", ".join(
                f"{mode} {beta:.2f}" for mode, beta in strict_betas(share, is_corroded=is_corroded).items()
            )
            print(
                f"Strict design, {share:.0%} imposed, {'corroded' if is_corroded else 'usual'} rows: {betas}"
            )


if __name__ == "__main__":
    main()
