"""DB-SE 4.2.2 as turns: in each, one action leads, and every other is at one of two factors, by itself."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from assessment.codes.dbse.concurrence import Concurrence
from assessment.core.arrays import Array, Indices, Mask

LOW, HIGH, LEADS = range(3)
"""The roles of an action. Low is a permanent one's favourable factor, and a variable one's absence. High is
the unfavourable factor of a permanent action, of an event, or of a variable action that accompanies."""


class Turns(NamedTuple):
    """Each array is (turns, actions)."""

    roles: Indices
    """The role that an action takes where it is unfavourable. It is low if it must be absent."""
    is_fixed: Mask
    """Whether it has that role even where it is favourable."""


def turns_of(
    actions: Sequence[str], levels: Array, variable: Sequence[str], together: Concurrence, *, has_leader: bool
) -> Turns:
    """`levels` is each action's factor in each role. An action is never in a role whose factor is nil.

    One that is not `variable` has no choice if its two factors are the same.
    """
    is_variable = np.isin(actions, variable)
    roles, is_fixed = np.where(is_variable, LOW, HIGH), ~is_variable & (levels[:, LOW] == levels[:, HIGH])
    found = []
    for present, leading, first in _presences(variable, together, has_leader):
        own = np.where(np.isin(actions, leading), LEADS, np.where(np.isin(actions, present), HIGH, roles))
        own[levels[np.arange(len(actions)), own] == 0] = LOW
        found.append([own, is_fixed | (np.isin(actions, first) & (own != LOW))])
    _, distinct = np.unique(np.reshape(found, (len(found), -1)), axis=0, return_index=True)
    table = np.array(found)[np.sort(distinct)]
    return Turns(table[:, 0], table[:, 1] > 0)


def _presences(
    variable: Sequence[str], together: Concurrence, has_leader: bool
) -> Iterator[tuple[Sequence[str], Sequence[str], Sequence[str]]]:
    """Of each turn: the variable actions that may be present, those that lead, and one that must be there."""
    for present in together.fullest_sets(variable):
        if not has_leader:
            yield present, (), ()
            continue
        for parts in together.as_one(present):
            # Any part of the leading action may be absent, but not all. So each is in turn the first one.
            for number, first in enumerate(parts):
                yield [name for name in present if name not in parts[:number]], parts[number:], [first]
    if has_leader:
        yield (), (), ()
