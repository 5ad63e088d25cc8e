"""The verdict on each side, and the one side that stands for its check."""

from dataclasses import dataclass

import numpy as np

from assessment.core.arrays import Array, Indices, Mask
from assessment.phases.comparison import BetaPair
from assessment.phases.indexing import numbered
from assessment.phases.life_safety import life_safety_shortfall
from assessment.phases.requirement import OVERLOAD, is_tied, reaches
from assessment.phases.results import BETA_BOUND
from assessment.phases.search import BETA_LIMIT


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """One value for each side. A side that neither passes nor fails is undetermined."""

    comparison: BetaPair
    beta: Array
    admissible: Array
    required: Array
    by_test: Mask
    passes: Mask
    fails: Mask
    fails_overload: Mask
    fails_life_safety: Mask

    def governing(self) -> Indices:
        """For each check in turn: a side that fails, or else is undetermined, with the least margin."""
        form = self.comparison.form
        margin = self.beta - self.required
        # Past the bound a margin means nothing, and the side that is loaded most stands for the rest.
        margin[self.beta >= BETA_BOUND], margin[self.beta <= -BETA_BOUND] = np.inf, -np.inf
        rank = np.where(self.fails, 0, np.where(self.passes, 2, 1))
        check = form.sides.rows.check
        order = np.lexsort((-form.sides.scale, margin, rank, check))
        return order[numbered(check[order])[0]]


def judge(comparison: BetaPair, survived: Array, needs_no_relief: Mask) -> Judgement:
    """`survived` is β given a load test, where one is credited, and else NaN.

    `needs_no_relief` marks the sides already known to pass over 50 years and with a target of 3.8.
    """
    form, batch = comparison.form, comparison.form.batch
    by_test = ~np.isnan(survived)
    beta = np.where(by_test, survived, comparison.beta)
    admissible = np.where(by_test, comparison.beside_a_test[1], comparison.admissible)
    required = form.required(admissible)
    # Two β that are both out of reach cannot be compared.
    is_out_of_reach = (beta >= BETA_LIMIT) & (np.maximum(required, admissible) >= BETA_LIMIT)
    is_low = beta < batch.basis.target_beta
    limit = np.where(is_low & (beta >= required), OVERLOAD, np.inf)
    utilisation = form.utilisation_against(np.where(is_out_of_reach | is_tied(beta, required), 1.0, limit))
    is_enough = np.where(is_out_of_reach, utilisation <= 1, reaches(beta, required, utilisation))
    overloaded = is_enough & (utilisation > OVERLOAD) & is_low
    unsafe = ~(life_safety_shortfall(form, beta, admissible, is_enough & ~overloaded & ~needs_no_relief) <= 0)

    # A doubtful β may be lower than it looks: that can undo a pass of the member, or a failure against its
    # strict design.
    is_known = ~np.isnan(beta + required)
    is_short = ~is_enough & is_known & ~is_out_of_reach
    is_short &= ~form.of_any_strict([each.is_doubtful for each in form.strict])
    fails = is_short | overloaded | unsafe
    is_sure = is_enough & is_known & ~form.real.is_doubtful
    passes = is_sure & ~comparison.is_unconfirmed & ~fails
    return Judgement(
        comparison=comparison,
        beta=beta,
        admissible=admissible,
        required=np.where(overloaded, batch.basis.target_beta, required),
        by_test=by_test,
        passes=passes,
        fails=fails,
        fails_overload=overloaded,
        fails_life_safety=unsafe,
    )
