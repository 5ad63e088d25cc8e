"""Tests of punching, of joints and of shear with no stirrups, each over what fiable predicts for it.

Predictions take the measured strengths and no partial factor. Each table has `ratio`, `series`, `fc` and `d`,
and `rho` as a percentage where the data give it.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from assessment import action_effects, parse_building
from assessment.codes.asce41 import joints
from assessment.modes import SectionCapacity, resistances

PUNCHING, JOINTS, BEAMS = "punching_siburg_336.xlsx", "joints_98.xlsx", "shear_sarkhosh_393.csv"
_BEAMS_IN_A_SERIES = 20
"""The list names no authors, but keeps each one's tests together. Runs of this many stand for them."""


def punching_tests(folder: Path) -> pd.DataFrame:
    """Each is a `[[slab_supports]]` entry under its failure load, so that the utilisation is the ratio."""
    file = pd.read_excel(folder / PUNCHING, engine="openpyxl")
    supports = []
    for number, test in file.iterrows():
        sides = [test.c1, test.c2 if test["Stütze"] == "r" else test.c1]
        column = {"diameter_mm": test.c1} if test["Stütze"] == "k" else {"column_mm": sides}
        slab = {"position": "interior", "d_mm": test.d, "rho_percent": test.rho_l, "concrete": "c"}
        supports.append(
            {"id": str(number), **slab, **column, "forces": {"load": {"V_kn": 1e3 * test.V_test}}}
        )
    tables = {
        "materials": {"c": {"kind": "concrete", "fck_mpa": 30}},
        "actions": {"load": {"kind": "permanent"}},
    }
    building = parse_building({"name": "Punching tests", **tables, "slab_supports": supports})
    demand, fc = action_effects(building), file["fcm,cyl"].to_numpy()
    ((resistance, _),) = resistances(building, demand.all_places, "punching")
    ratio = resistance.utilisation(np.arange(len(file)), demand.effects["load"][0], {"c": fc})
    return pd.DataFrame({"ratio": ratio, "series": file.Forscher, "fc": fc, "d": file.d, "rho": file.rho_l})


def joint_tests(folder: Path, kind: int) -> pd.DataFrame:
    """The file gives a stress, and neither the kind of joint nor its ties. All are taken as tied."""
    file = pd.read_excel(folder / JOINTS, engine="openpyxl")
    gamma = joints.gamma(kind, conforming=True, transverse_beams=False)
    # Consecutive tests with one column and one steel are taken as one author's.
    specimen = file[["ch", "fy"]]
    series = specimen.ne(specimen.shift()).all(axis=1).cumsum()
    ratio = file.V / joints.shear_strength_n(gamma, file.fc, 1.0)
    return pd.DataFrame({"ratio": ratio, "series": series, "fc": file.fc, "d": file.ch})


def beam_tests(folder: Path) -> pd.DataFrame:
    file = pd.read_csv(folder / BEAMS)
    materials = {"c": {"kind": "concrete", "fck_mpa": 30}, "s": {"kind": "rebar", "fyk_mpa": 500}}
    sections = {
        str(test.nr): {"b_mm": test.bw_mm, "h_mm": test.d_mm + 40, "concrete": "c", "steel": "s"}
        | {"bars": [{"area_mm2": test.As_mm2, "depth_mm": test.d_mm}]}
        for test in file.itertuples()
    }
    building = parse_building({"name": "Beam tests", "materials": materials, "sections": sections})
    predicted = [
        float(SectionCapacity(building, str(test.nr), strengths={"c": test.fc_mpa}).shear_kn(0.0))
        for test in file.itertuples()
    ]
    return pd.DataFrame(
        {
            "ratio": file.Vu_kn / predicted,
            "series": file.index // _BEAMS_IN_A_SERIES,
            "fc": file.fc_mpa,
            "d": file.d_mm,
            "rho": 100 * file.As_mm2 / (file.bw_mm * file.d_mm),
        }
    )
