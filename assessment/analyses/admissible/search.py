"""The last adequate step along a path of growing loads."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection
from dataclasses import dataclass

from assessment.analyses.admissible.results import Limit
from assessment.analyses.admissible.trials import Key, Standing, Standings, Trial
from assessment.decisions.measures.load_trials import BETA_A_LOG_LOAD

_WATCHED = 3
"""The search follows this many members, and only its answer is tried on the others."""
_SECANT_TRIALS = 6
_STEEPEST, _CLEAR_MARGIN, _CLEAR_UTILISATION = 10.0, 0.3, 0.5
"""A check is clear if its β would keep this margin even at this loss for each unit of ln u, which is twice
the usual one; or, where it had no margin to go by, below this utilisation."""
_SAME_UTILISATION = 1e-4


@dataclass(frozen=True, kw_only=True)
class Search:
    trial: Callable[[int], Trial]
    """The building at each step, from 0 to `last`."""
    last: int
    base: Standings
    """Under the file's loads."""
    base_step: float
    probe_step: int
    """A step far from the file's, which shows how each check responds."""
    carriers: Collection[Key]
    """The checks that count even though they fail under the file's loads."""

    def last_adequate(self) -> tuple[int, Limit | None]:
        """−1 if there is none, and what fails at the next step."""
        if (
            self.probe_step == self.last
            and not self.failing(probe := self.trial(self.last))
            and not probe.doubt
        ):
            return self.last, None
        forecasts = {
            key: self._forecast(key, each)
            for key, each in counted(self.base, self.carriers, self.trial(self.probe_step).screened).items()
        }
        ranked = sorted(forecasts, key=forecasts.__getitem__)
        guess = forecasts[ranked[0]] if ranked else math.inf
        watched = set(
            list(dict.fromkeys(limit.member for limit, _ in ranked if limit.kind == "check"))[:_WATCHED]
        )
        high, governing = self.last + 1, None
        while True:
            step, limit = self._narrow(watched, guess, high)
            governing = limit or governing
            if step < 0 or not (failing := self.failing(self.trial(step))):
                break
            watched = {each.member for each in failing[:_WATCHED] if each.kind == "check"}
            high, governing, guess = step, failing[0], step - 1
        if step >= 0 and self.trial(step).doubt is not None:
            step = bisect_left(range(step), True, key=lambda at: self.trial(at).doubt is not None) - 1
            governing = self.trial(step + 1).doubt
        return step, governing

    def failing(self, trial: Trial) -> list[Limit]:
        """Everything that counts and does not pass, the worst first. What is clear stops at phase 1."""
        unclear = {
            key[0].member
            for key, now in counted(self.base, self.carriers, trial.screened).items()
            if not self._is_clear(key, now)
        }
        return _worst_first(counted(self.base, self.carriers, trial.judged(unclear)))

    def _narrow(self, watched: Collection[str], guess: float, high: int) -> tuple[int, Limit | None]:
        """Each trial is dear, so the first is the forecast and the others go by secants."""
        low, governing = -1, None
        margins = (
            each.margin
            for (limit, _), each in counted(self.base, self.carriers, self.base).items()
            if limit.member in watched
        )
        tried = [(self.base_step, min(filter(math.isfinite, margins), default=math.nan))]
        while high - low > 1:
            step = (low + high) // 2 if math.isnan(guess) else math.floor(min(max(guess, low + 1), high - 1))
            found = counted(self.base, self.carriers, self.trial(step).judged(watched))
            if failing := _worst_first(found):
                high, governing = step, failing[0]
            else:
                low = step
            margin = min(filter(math.isfinite, (each.margin for each in found.values())), default=math.nan)
            slope = (margin - tried[-1][1]) / (step - tried[-1][0]) if step != tried[-1][0] else math.nan
            guess = step - margin / slope if slope < 0 and len(tried) < _SECANT_TRIALS else math.nan
            tried.append((step, margin))
        return low, governing

    def _forecast(self, key: Key, probed: Standing) -> float:
        """The step at which the check should just pass. It proves nothing."""
        base = self.base.get(key, Standing(True, 0.0, math.nan))
        slope = (probed.utilisation - base.utilisation) / (self.probe_step - self.base_step)
        if not slope > 1e-7:
            return math.inf if base.passes else -math.inf
        is_telling = math.isfinite(base.margin) and base.utilisation > _CLEAR_UTILISATION
        limit = base.utilisation * math.exp(base.margin / BETA_A_LOG_LOAD) if is_telling else 1.0
        return self.base_step + (limit - base.utilisation) / slope

    def _is_clear(self, key: Key, now: Standing) -> bool:
        base = self.base.get(key)
        if key[0].kind != "check" or now.utilisation == 0:
            return True
        if base is None or not base.passes or not math.isfinite(now.utilisation):
            return False
        if abs(now.utilisation - base.utilisation) < _SAME_UTILISATION:
            return True
        if not math.isfinite(base.margin) or not base.utilisation:
            return now.utilisation < _CLEAR_UTILISATION
        growth = max(math.log(now.utilisation / base.utilisation), 0.0)
        return base.margin - _STEEPEST * growth > _CLEAR_MARGIN


def counted(base: Standings, carriers: Collection[Key], standings: Standings) -> Standings:
    """Without what fails under the file's loads too, unless it carries the floor."""
    return {
        key: each for key, each in standings.items() if key not in base or base[key].passes or key in carriers
    }


def first_failure(base: Standings, carriers: Collection[Key], trial: Trial) -> Limit | None:
    """With no margin of the file's to go by, as under another category. The most used members go first."""
    screened = counted(base, carriers, trial.screened)
    ranked = sorted(screened, key=lambda key: -screened[key].utilisation)
    for members in ({limit.member for limit, _ in ranked[:_WATCHED]}, None):
        if failing := _worst_first(counted(base, carriers, trial.judged(members))):
            return failing[0]
    return trial.doubt


def _worst_first(standings: Standings) -> list[Limit]:
    failing = [
        (each.margin if math.isfinite(each.margin) else -math.inf, key[0])
        for key, each in standings.items()
        if not each.passes
    ]
    return [limit for _, limit in sorted(failing, key=lambda pair: pair[0])]
