"""From a tally of samples to a result that says how far it can be trusted."""

from typing import Any

from scipy import special

from reliability.results import Interim, Result
from reliability.run import Run
from reliability.sentences import sentence
from reliability.simulation.streaming import Tally
from reliability.status import Status

CLAUSE = "DB-SE C.5.2 d"
ACCEPTABLE_COV = 0.05
"""Past this the 95% interval is wider than ±10%, and the estimate is not called an answer."""
_TOLERATED_NAN = 0.01


def has_much_nan(tally: Tally) -> bool:
    return tally.undefined > _TOLERATED_NAN * min(tally.total, tally.count - tally.total + tally.undefined)


def is_acceptable(tally: Tally, run: Run) -> bool:
    return tally.is_precise(max(run.cov, ACCEPTABLE_COV))


def describe(name: str, tally: Tally, is_survival: bool = False) -> str:
    if not tally.count:
        outcome = sentence("the budget allows no sample")
    elif not 0 < tally.mean < 1:
        outcome = (
            sentence("every sample failed")
            if (tally.mean > 0) != is_survival
            else sentence("no sample failed")
        )
    else:
        outcome = sentence(
            "{symbol} = {value:.4g}, CoV {cov:.1%}",
            symbol="1 - Pf" if is_survival else "Pf",
            value=tally.mean,
            cov=tally.error / tally.mean,
        )
    return sentence(
        "{name}, {evaluations:,} evaluations: {outcome}",
        name=name,
        evaluations=tally.evaluations,
        outcome=outcome,
    )


def conclude(
    method: str,
    tally: Tally,
    run: Run,
    *,
    is_survival: bool = False,
    is_disputed: bool = False,
    **fields: Any,
) -> Result:
    fields.setdefault("clause", CLAUSE)
    if not tally.count and run.ledger.was_refused:
        return run.result(method, Status.BUDGET_SPENT, **fields)
    if has_much_nan(tally):
        run.warnings.append(
            sentence("the probability of NaN is about {value:.2g}", value=tally.undefined / tally.count)
        )
        return run.result(method, Status.NAN, **fields)
    if not 0 < tally.mean < 1:
        return _one_sided(method, tally, run, (tally.mean > 0) != is_survival, fields)
    if tally.undefined:
        run.warnings.append(
            sentence(
                "the limit state is NaN with a probability of about {value:.2g}, which changes the result "
                "by less than 1%",
                value=tally.undefined / tally.count,
            )
        )
    if tally.cov > run.cov:
        run.warnings.append(
            sentence(
                "the budget of {budget:,} evaluations ran out at a CoV of {cov:.1%}, above the target of "
                "{target:.1%}",
                budget=run.budget,
                cov=tally.cov,
                target=run.cov,
            )
        )
    elif not is_acceptable(tally, run):
        run.warnings.append(
            sentence("the estimate rests on a few samples, so its error may be larger than stated")
        )
    low, high = binomial_interval(tally.total, tally.count) if method == "mc" else tally.interval()
    pf = 1 - tally.mean if is_survival else tally.mean
    history = [interim for interim in tally.history if interim.evaluations < run.spent]
    history.append(Interim(run.spent, tally.mean, low, high))
    return run.result(
        method,
        Status.CONVERGED if is_acceptable(tally, run) and not is_disputed else Status.UNCONFIRMED,
        pf=pf,
        beta=float(special.ndtri(tally.mean) * (1 if is_survival else -1)),
        cov=tally.error / pf,
        pf_interval=(1 - high, 1 - low) if is_survival else (low, high),
        history=tuple(map(of_complement, history) if is_survival else history),
        _failures=tally.failures,
        **fields,
    )


def of_complement(interim: Interim) -> Interim:
    return Interim(interim.evaluations, 1 - interim.pf, 1 - interim.high, 1 - interim.low)


def binomial_interval(hits: float, count: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% interval; one-sided where there were no hits, or nothing else."""
    if not 0 < hits < count:
        bound = float(-special.expm1(special.xlogy(1 / count, 0.05)))
        return (1 - bound, 1.0) if hits else (0.0, bound)
    misses = count - hits
    return float(special.betaincinv(hits, misses + 1, 0.025)), float(
        special.betaincinv(hits + 1, misses, 0.975)
    )


def _one_sided(method: str, tally: Tally, run: Run, all_failed: bool, fields: dict[str, Any]) -> Result:
    cause = sentence("every sample failed") if all_failed else sentence("no sample failed")
    if method == "mc":
        low, high = fields["pf_interval"] = binomial_interval(tally.total, tally.count)
        cause = sentence(
            "{cause}: {symbol} < {bound:.2g} with 95% confidence",
            cause=cause,
            symbol="1 - Pf" if all_failed else "Pf",
            bound=high - low,
        )
    run.warnings.append(sentence("there is no estimate, since {cause}", cause=cause))
    return run.result(method, Status.NO_SURVIVALS if all_failed else Status.NO_FAILURES, **fields)
