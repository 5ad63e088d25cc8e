"""The compiled search for a section's failure, against the arrays' own formulas and its other search."""

from dataclasses import replace

import numba
import numpy as np
import pytest

from assessment.mechanics.section.kernel import compiling
from assessment.mechanics.section.model import Bars, Blocks, Curve, Sections
from assessment.mechanics.section.states import ultimate_state
from assessment.mechanics.section.ultimate import biaxial_failure, uniaxial_failure
from assessment.modes.bows import column_bow

ROWS = 400


@pytest.fixture(scope="module")
def drawn():
    """Seeded rectangles with a bar at each corner, under compression and two moments."""
    rng, ones = np.random.default_rng(0), np.ones((4, ROWS))
    b, h, fc = rng.uniform([[250], [250], [12]], [[500], [600], [40]], (3, ROWS))
    depth, offset = np.array([40 + 0 * h, 40 + 0 * h, h - 40, h - 40]), np.outer([1, -1, 1, -1], b / 2 - 40)
    bars = Bars(rng.uniform(80, 600, ROWS) * ones, depth, offset, 400 * ones, 200_000 * ones)
    sections = Sections(Curve(), False, h, b, h / 2, Blocks(b[None], 0 * h[None], h[None], fc[None]), bars)
    N = -rng.uniform(0.01, 1, ROWS) * b * h * fc
    return sections, N, -N * h * rng.lognormal(-2, 1.5, ROWS), -N * b * rng.lognormal(-2, 1.5, ROWS)


def test_a_ray_ends_on_the_moment_that_goes_with_its_axial_force(drawn):
    sections, N, M, _ = drawn
    used = uniaxial_failure(sections, N, M).utilisation
    assert ultimate_state(sections, N / used, np.ones(ROWS)).moment == pytest.approx(M / used, rel=1e-7)


def test_a_quarter_turn_changes_nothing(drawn):
    sections, N, M, M_lateral = drawn
    turned = biaxial_failure(sections.turned(), N, M_lateral, M).utilisation
    assert biaxial_failure(sections, N, M, M_lateral).utilisation == pytest.approx(turned, rel=1e-8)


def test_the_kernel_bows_a_column_as_the_clauses_do(drawn):
    """At the load that fails the bowed member, its section fails under the moments with the bows added."""
    sections, N, M, M_lateral = drawn
    rng, fc = np.random.default_rng(1), sections.blocks.strength[0]
    l0, concrete = rng.uniform(1000, 8000, ROWS), (sections.width * sections.height, fc, fc)
    bows = tuple(
        replace(
            column_bow(
                sections, concrete, l0=l0, slenderness_ratio=3.46 * l0 / size, phi_ef=1.0, lateral=way
            ),
            least=rng.choice([0, 20], ROWS),
            most=rng.choice([30, np.inf], ROWS),
        )
        for way, size in ((False, sections.height), (True, sections.width))
    )
    used = biaxial_failure(sections, N, M, M_lateral, bows).utilisation
    push = -N / used
    whole = [
        moment / used + push * bow.eccentricity(push)
        for moment, bow in zip((M, M_lateral), bows, strict=True)
    ]
    assert biaxial_failure(sections, -push, *whole).utilisation == pytest.approx(1, rel=1e-7)


def test_forces_that_are_not_numbers_never_pass(drawn):
    sections, N, M, M_lateral = drawn
    for forces in ((np.nan * N, M, M_lateral), (N, np.nan * M, M_lateral), (N, M, np.nan * M_lateral)):
        assert not (biaxial_failure(sections, *forces).utilisation <= 1).any()


def test_it_still_runs_where_no_cache_can_be_written(monkeypatch):
    monkeypatch.setattr(numba.core.caching.CacheImpl, "_locator_classes", [])

    def twice(x):
        return 2 * x

    assert compiling.entry(twice)(1.5) == 3
