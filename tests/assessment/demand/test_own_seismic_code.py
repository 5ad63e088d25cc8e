"""A seismic code that fiable does not ship is one addition: this module, and its entry in the registry."""

import tomllib
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pytest

from assessment import InputError, assess, example_path, parse_building, pushover, write_report
from assessment.building import Building
from assessment.building.earthquake import Earthquake
from assessment.building.seismic_codes.code import SeismicCode, SiteAction
from assessment.building.seismic_codes.registry import SEISMIC_CODES
from assessment.core.wording import formula


@dataclass(frozen=True)
class FlatSpectrum:
    plateau_m_s2: float
    corner_period_s = 4.0
    clause = "Made-up code 2.1"

    def elastic(self, period_s):
        return np.full(np.shape(period_s), self.plateau_m_s2)

    def design(self, period_s, q):
        return self.elastic(period_s) / q

    modal = design

    def parameters(self):
        return {"Sa_m_s2": self.plateau_m_s2}


class FlatSite(SeismicCode):
    q_symbol: ClassVar[str] = "R"

    code: Literal["flat"]
    plateau_m_s2: float

    def action(self, *, damping_percent, hazard_slope):
        return SiteAction(1000.0, FlatSpectrum(self.plateau_m_s2))

    def mass_fraction(self, action):
        return 0.125

    def fundamental_period_s(self, *, storeys, height_m):
        return 0.1 * storeys

    def mass_factor(self, spectrum, period_s, storeys):
        return 0.9

    def spectrum_remarks(self):
        return [formula("A made-up remark.")]


@pytest.fixture(scope="module")
def tables():
    def rebuild():
        for model in (Earthquake, Building):
            model.model_rebuild(force=True)

    SEISMIC_CODES.append(FlatSite)
    rebuild()
    tables = tomllib.loads(example_path("thesis").read_text(encoding="utf-8"))
    del tables["format"]
    del tables["materials"]["concrete"]["tests"]
    site = {"code": "flat", "plateau_m_s2": 0.981}
    yield tables | {"earthquake": {"site": site, "q_ductile": 2, "weights_kn": [3000] * 4}}
    SEISMIC_CODES.remove(FlatSite)
    rebuild()


def test_its_rules_reach_the_forces_and_the_report(tables, tmp_path):
    result = assess(parse_building(tables), options=False, last_phase=1)
    (demand,) = result.verification.demand.seismic.values()
    assert demand.forces_kn.sum() == pytest.approx(0.9 * 0.1 / 2 * 12_000)
    assert demand.directions["x"].untested_period_s == pytest.approx(0.4)
    assert demand.design_return_period_years == 1000
    assert 0.125 in demand.mass_fractions.values()
    write_report(result, tmp_path, language="en")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Made-up code 2.1", "A made-up remark.", "R = 2"))


def test_its_spectrum_gives_a_pushover_its_target(tables):
    assert pushover(parse_building(tables)).to_dict()["spectrum"]["clause"] == FlatSpectrum.clause


def test_an_unknown_code_is_told_of_it(tables):
    with pytest.raises(InputError, match="flat"):
        parse_building(tables | {"earthquake": {"site": {"code": "other"}}})
