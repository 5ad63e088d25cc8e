"""Imposed load on any spans, beside a closed form and beside listing every set of loaded spans."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from assessment import InputError
from assessment.core.text import Text
from assessment.demand import action_effects, single_spans
from assessment.demand.single_spans import rows_alone
from assessment.phases import verify
from assessment.phases.cases import spans

LOADS = [{"action": "floor", "q_kn_m": 12}, {"action": "use", "q_kn_m": 14}]


def every_set_of_spans(demand):
    """The same demand, with each set as an ordinary arrangement."""
    parts = demand.effects["use"][rows_alone(demand.arrangements["use"])]
    sets = np.array(list(product((1, 0), repeat=len(parts))))[:-1]
    return replace(
        demand,
        effects=demand.effects | {"use": np.tensordot(sets, parts, 1)},
        arrangements=demand.arrangements | {"use": tuple(Text.verbatim(str(each)) for each in sets)},
    )


def portal(one_frame, lines=(0, 6, 8.5, 14), **keys):
    columns = [{"section": "main"}]
    return one_frame(
        list(lines), LOADS, columns=columns, **{"levels_m": [3, 6], "full_envelope": True} | keys
    )


def test_five_equal_spans_reach_the_textbook_moment_over_the_second_support(one_frame):
    """0.1196·q·L² with spans 1, 2 and 4 loaded, by the equation of three moments."""
    results = {}
    for is_full in (False, True):
        building = one_frame([0, 5, 10, 15, 20, 25], LOADS, full_envelope=is_full)
        checks = verify(building, last_phase=1).checks
        results[is_full] = next(c for c in checks if (c.member, c.place, c.mode) == ("AB1", "end", "bending"))
    moments = [each.phase1.terms[1].characteristic["M_knm"] for each in results.values()]
    assert moments[1] == pytest.approx(-25 / 209 * 14 * 25, rel=1e-6)
    assert moments[0] > 0.999 * moments[1]
    assert results[True].phase1.arrangements["use"].en == "on AB1, BC1 and DE1"


def test_every_phase_is_that_of_listing_every_set_of_spans(one_frame):
    building = portal(one_frame)
    demand, members = action_effects(building), ["BC1", "B2"]
    ours, listed = (
        verify(building, demand=each, members=members, confirm=False).checks
        for each in (demand, every_set_of_spans(demand))
    )
    for one, other in zip(ours, listed, strict=True):
        assert one.phase1.utilisation == pytest.approx(other.phase1.utilisation, rel=1e-3)
        assert one.phase3.least_beta == pytest.approx(other.phase3.least_beta, abs=0.01)


def test_spans_that_are_gathered_lose_next_to_nothing(one_frame, monkeypatch):
    building = portal(one_frame, (0, 6, 8.5, 14, 18, 23, 26), levels_m=[3, 6, 9, 12, 15, 18])
    gathered = verify(building, last_phase=1).checks
    monkeypatch.setattr(spans, "_OWN_COLUMNS", 40)
    apart = verify(building, last_phase=1).checks
    for one, other in zip(gathered, apart, strict=True):
        assert one.phase1.utilisation == pytest.approx(other.phase1.utilisation, rel=1e-3)


def test_a_frame_with_patterns_alone_is_unchanged_beside_one_with_the_envelope(one_frame):
    enveloped, plain = portal(one_frame), portal(one_frame, full_envelope=False, name="G", prefix="G")
    longer = portal(one_frame, (0, 4, 9, 12, 17), name="H", prefix="H")
    together = enveloped.model_copy(update={"frames": (*enveloped.frames, *plain.frames, *longer.frames)})
    apart = [check for each in (enveloped, plain, longer) for check in verify(each, last_phase=1).checks]
    used = [
        [check.phase1.utilisation for check in each]
        for each in (verify(together, last_phase=1).checks, apart)
    ]
    assert used[0] == pytest.approx(used[1], rel=3e-4)


def test_too_many_spans_are_refused(one_frame, monkeypatch):
    monkeypatch.setattr(single_spans, "MOST_SPANS", 5)
    with pytest.raises(InputError, match=r"full_envelope.*loads 6 spans"):
        action_effects(portal(one_frame))
