"""The last adequate step along a path of growing loads: found on linear effects, and then confirmed."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from assessment.analyses.admissible.clearance import OTHER_MIX, counted, unclear, worst_first
from assessment.analyses.admissible.results import Limit
from assessment.analyses.admissible.trials import Key, Standing, Standings, Trial
from assessment.decisions.measures.load_trials import BETA_A_LOG_LOAD

_WATCHED = 4
"""The search follows this many checks, and only its answer is tried on the others."""
_SECANT_TRIALS = 6
_TELLING_UTILISATION = 0.5
"""Below it, a check's margin says little of the utilisation at which it fails."""


@dataclass(frozen=True, kw_only=True)
class Judge:
    """Finds what fails under a trial's loads."""

    known: list[Standings]
    """The results of every phase: under the file's loads, and then under those that have been confirmed."""
    carriers: Collection[Key]
    """The checks that count even though they fail under the file's loads."""

    @property
    def base(self) -> Standings:
        return self.known[0]

    def counted(self, standings: Standings) -> Standings:
        return counted(self.base, self.carriers, standings)

    def failing(self, trial: Trial, likeliest: Collection[Key] = (), mix: float = OTHER_MIX) -> list[Key]:
        """The worst first. It is empty only if everything that counts passes. `likeliest` are tried first."""
        if failing := worst_first(self.counted(trial.judged(likeliest))):
            return failing
        found = trial.judged(
            {*likeliest, *unclear(self.counted(trial.screened), self.known, self.carriers, mix)}
        )
        if mix == OTHER_MIX:
            self.known.append(found)
        return worst_first(self.counted(found))


@dataclass(frozen=True, kw_only=True)
class Search:
    trial: Callable[[int], Trial]
    """The building analysed again at each step, from 0 to `last`."""
    linear: Callable[[int], Trial] | None
    """The same from linear effects, where an analysis is dear."""
    last: int
    judge: Judge
    base_step: float
    probe_step: int
    """A step far from the file's."""
    probed: Standings
    """There, in phase 1. It shows how each check responds."""
    suspects: Collection[Key] = ()
    """Checks to follow whatever their forecast."""
    first_guess: float | None = None
    """The step to try first, where the caller knows better than the forecasts."""

    def last_adequate(self) -> tuple[int, Limit | None]:
        """−1 if there is none, and what fails at the next step."""
        ranked = sorted(self._forecasts, key=self._forecasts.__getitem__)
        # A forecast is late where a concentrated load governs under the file's loads, as in a joist.
        most_used = sorted(ranked, key=lambda key: -self.probed[key].utilisation)
        watched = {*_few(ranked), *_few(most_used), *self.suspects}
        guess = self._forecasts[ranked[0]] if ranked else math.inf
        guess = guess if self.first_guess is None else self.first_guess
        step, governing = self._narrow(self.linear or self.trial, watched, guess, self.last + 1)
        if self.linear is not None and not self._is_faithful(self.linear, step, governing):
            step, governing = self._narrow(self.trial, watched, step, self.last + 1)
        while step >= 0 and (failing := self.judge.failing(self.trial(step))):
            guess = min(step - 1, *(self._limit_from(step, key) for key in failing))
            step, lower = self._narrow(self.trial, _few(failing), guess, step)
            governing = lower or failing[0]
        if step >= 0 and self.trial(step).doubt is not None:
            step = bisect_left(range(step), True, key=lambda at: self.trial(at).doubt is not None) - 1
            return step, self.trial(step + 1).doubt
        return step, governing and governing[0]

    def _is_faithful(self, linear: Callable[[int], Trial], step: int, governing: Key | None) -> bool:
        """Whether the building itself fails there too, at most a step later than the linear effects say."""
        if governing is None:
            return True
        real = self.trial(max(step, 0))
        if step < 0:
            return governing in worst_first(real.judged([governing]))
        own, here, beyond = (
            trial.judged([governing]).get(governing) for trial in (real, linear(step), linear(step + 1))
        )
        if own is None or here is None or beyond is None:
            return False
        return own.margin < 2 * (here.margin - beyond.margin)

    def _narrow(
        self, trial: Callable[[int], Trial], watched: Collection[Key], guess: float, high: int
    ) -> tuple[int, Key | None]:
        """The first step tried is the guess, and the others go by secants."""
        low, governing = -1, None
        base = self.judge.base
        tried = [(self.base_step, _least_margin(base[key] for key in watched if key in base))]
        while high - low > 1:
            step = (low + high) // 2 if math.isnan(guess) else math.floor(min(max(guess, low + 1), high - 1))
            found = self.judge.counted(trial(step).judged(watched))
            if failing := worst_first(found):
                high, governing = step, failing[0]
            else:
                low = step
            margin = _least_margin(found.values())
            slope = (margin - tried[-1][1]) / (step - tried[-1][0]) if step != tried[-1][0] else math.nan
            guess = step - margin / slope if slope < 0 and len(tried) < _SECANT_TRIALS else math.nan
            # What fails as much under a lighter load, as under a concentrated one, may fail under none.
            guess = 0 if failing and low < 0 and slope >= 0 else guess
            tried.append((step, margin))
        return low, governing

    @cached_property
    def _slopes(self) -> dict[Key, float]:
        """Of each utilisation, for each step."""
        base = self.judge.base
        return {
            key: (each.utilisation - (base[key].utilisation if key in base else 0.0))
            / (self.probe_step - self.base_step)
            for key, each in self.judge.counted(self.probed).items()
        }

    @cached_property
    def _forecasts(self) -> dict[Key, float]:
        unloaded = Standing(True, 0.0, math.nan)
        return {
            key: _forecast(self.judge.base.get(key, unloaded), self.base_step, slope)
            for key, slope in self._slopes.items()
        }

    def _limit_from(self, step: int, key: Key) -> float:
        """The forecast of a check that fails at `step`, or that step where the probe tells nothing of it."""
        limit = _forecast(self.trial(step).judged([key])[key], step, self._slopes.get(key, math.nan))
        return limit if math.isfinite(limit) else step


def _forecast(standing: Standing, step: float, slope: float) -> float:
    """The step at which a check should just pass, from its standing at `step`. It proves nothing."""
    if not slope > 1e-7:
        return math.inf if standing.passes else -math.inf
    is_telling = math.isfinite(standing.margin) and standing.utilisation > _TELLING_UTILISATION
    limit = standing.utilisation * math.exp(standing.margin / BETA_A_LOG_LOAD) if is_telling else 1.0
    return step + (limit - standing.utilisation) / slope


def _few(ranked: Iterable[Key]) -> list[Key]:
    return [key for key in ranked if key[0].kind == "check"][:_WATCHED]


def _least_margin(standings: Iterable[Standing]) -> float:
    return min(filter(math.isfinite, (each.margin for each in standings)), default=math.nan)
