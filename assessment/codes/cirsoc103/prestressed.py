"""Chapter 8: prestressed members of frames. Chapter 5 applies to them too (8.1)."""

DAMPING_PERCENT = 5.0
"""8.2."""

REMAINING_PRESTRESS = 0.9
"""Of the computed prestress, after the loss that 8.6 b recommends allowing for."""


def max_ductility(*, partial: bool) -> float:
    """The greatest global ductility μ (INPRES-CIRSOC 103-II (1991) 8.2)."""
    return 3.0 if partial else 2.5


def max_frequent_strain(at_stressing: float, proportional_limit: float) -> float:
    """The greatest tensile strain of a tendon in a frequent earthquake (INPRES-CIRSOC 103-II (1991) 8.3)."""
    return max(at_stressing, proportional_limit)


def may_be_unbonded(*, partial: bool, rebar_share: float, tendon_depths: tuple[float, ...], d: float) -> bool:
    """Whether a beam's tendons may be unbonded (INPRES-CIRSOC 103-II (1991) 8.4).

    Bars must give 80% of the bending strength, and the tendons lie in the middle third of the depth, in mm.
    """
    return partial and rebar_share >= 0.80 and all(d / 3 <= depth <= 2 * d / 3 for depth in tendon_depths)


def max_neutral_axis(d: float, *, confined: bool) -> float:
    """The greatest depth of the neutral axis, in mm (INPRES-CIRSOC 103-II (1991) 8.6 a).

    `confined` is a hinge with the hoops of a column's end.
    """
    return (0.35 if confined else 0.25) * d


def min_ultimate_moment(cracking_moment: float) -> float:
    """The least ultimate moment, in the unit of the cracking one (INPRES-CIRSOC 103-II (1991) 8.6 b)."""
    return 1.25 * cracking_moment
