"""The buildings' form of Turkstra's rule is that of `reliability.time`, for Gumbel laws."""

from types import SimpleNamespace

import pytest

from assessment.phases.factors import turkstra_shift
from reliability.distributions import Gumbel
from reliability.time import Pulse, combination_cases, maximum_over

ROWS = {
    "imposed": SimpleNamespace(bias=0.74, cov=0.26, basic_period_years=5),
    "wind": SimpleNamespace(bias=0.92, cov=0.14, basic_period_years=1),
}


@pytest.mark.parametrize("years", [3, 30, 100])
def test_the_shifted_means_are_those_of_the_pulses(years):
    pulses = {
        name: Pulse(
            maximum_over(Gumbel(row.bias, cov=row.cov), 50, row.basic_period_years), row.basic_period_years
        )
        for name, row in ROWS.items()
    }
    cases = combination_cases(pulses, years, "ferry_borges_castanheta")
    for leader, case in (("imposed", "imposed+wind"), ("wind", "wind")):
        period = ROWS[leader].basic_period_years
        for name, row in ROWS.items():
            shift = turkstra_shift(row, years, leads=name == leader, leading_period=period)
            assert row.bias + shift == pytest.approx(cases[case][name].mean)
