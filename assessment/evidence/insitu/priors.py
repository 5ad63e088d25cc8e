"""What is believed of a strength before its tests (DB-SE D.3.2.1), and whether they contradict it."""

import math

from assessment.building.specimens import Prior
from assessment.codes import jcss
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from reliability.distributions import Lognormal
from reliability.updating import Belief, Sample

MEAN_WORTH = 3.0
"""n′: the number of tests that a grade is worth."""
SCATTER_WORTH = 10.0
"""ν′."""
LEAST_LOG_STD = 0.08
"""With no prior. A few alike results do not show that concrete is more uniform than this."""
_CONFLICT = 0.025

PRIOR_NAMES = {
    "grade": tr("the specified grade"),
    "jcss": tr("the JCSS model"),
    "jcss-precast": tr("the JCSS model of precast concrete"),
    "scatter": tr("the usual scatter alone"),
    "own": tr("the engineer's own values"),
    "none": tr("none"),
}


def prior_belief(prior: Prior, kind: str, grade_mpa: float | None, implicit_ratio: Lognormal) -> Belief:
    """About the logarithm of the in-situ strength in MPa."""
    n, dof = prior.n or MEAN_WORTH, prior.dof or SCATTER_WORTH
    std = float(implicit_ratio.log_std) if prior.cov is None else math.sqrt(math.log1p(prior.cov**2))
    if prior.kind == "none":
        return Belief()
    if prior.kind == "scatter":
        return Belief(std=std, dof=dof)
    if prior.mean_mpa is not None:
        return Belief(math.log(prior.mean_mpa) - std**2 / 2, n, std, dof)
    if grade_mpa is None:
        raise InputError(
            phrase("a prior of kind '{kind}' needs the specified strength", kind=prior.kind), "prior"
        )
    if prior.kind == "grade":
        return Belief(math.log(grade_mpa) + float(implicit_ratio.log_mean), n, std, dof)
    if (kind, prior.kind, prior.age_days) == ("rebar", "jcss", None):
        yield_stress = Lognormal(grade_mpa + 2 * jcss.YIELD_STD_MPA, jcss.YIELD_STD_MPA)
        return Belief(float(yield_stress.log_mean), n, float(yield_stress.log_std), dof)
    if kind != "concrete":
        raise InputError(phrase("JCSS gives no such prior for {kind}", kind=kind), "prior")
    precast = prior.kind == "jcss-precast"
    grades = jcss.PRECAST if precast else jcss.READY_MIXED
    if not min(grades) <= grade_mpa <= max(grades):
        cause = phrase(
            "JCSS gives it for {low} to {high} MPa, not {grade_mpa:g}",
            low=min(grades),
            high=max(grades),
            grade_mpa=grade_mpa,
        )
        raise InputError(cause, "prior")
    mean, n, std = jcss.concrete_in_situ(grade_mpa, precast=precast, age_days=prior.age_days or 28)
    return Belief(mean, n, std, jcss.CONCRETE_DOF)


def conflicts(prior: Belief, logs: Sample) -> list[Text]:
    """A warning for each way in which the results lie outside 95% of what the prior expects."""
    of_mean, of_std = prior.surprise(logs)
    found = []
    if not _CONFLICT < of_mean < 1 - _CONFLICT:
        found.append(
            phrase(
                "they are {way} than it expects (median {seen:.1f} MPa against {expected:.1f})",
                way=tr("weaker") if of_mean < 0.5 else tr("stronger"),
                seen=math.exp(logs.mean),
                expected=math.exp(prior.mean),
            )
        )
    if not _CONFLICT < of_std < 1 - _CONFLICT:
        found.append(
            phrase(
                "they are {way} than it expects (log-deviation {seen:.3f} against {expected:.3f})",
                way=tr("more uniform") if of_std < 0.5 else tr("more scattered"),
                seen=logs.std,
                expected=prior.std,
            )
        )
    return [
        phrase(
            'The results conflict with the prior: {how}. To drop the prior, set `prior = "none"`.', how=how
        )
        for how in found
    ]
