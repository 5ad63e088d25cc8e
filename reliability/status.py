"""How a calculation ended."""

from enum import StrEnum

from reliability.sentences import sentence


class Status(StrEnum):
    """Only `CONVERGED` is an answer. The others say why there is none, or only a bound."""

    CONVERGED = "converged"
    BEYOND_LIMIT = "beyond_limit"
    """The limit state is not met within the search radius: |β| is larger than that."""
    NOT_CONVERGED = "not_converged"
    NAN = "nan_limit_state"
    """The limit state is not a number where the method needed it."""
    FLAT = "flat_limit_state"
    """The limit state has no slope to follow."""
    NO_FAILURE_DOMAIN = "no_failure_domain"
    NO_SAFE_DOMAIN = "no_safe_domain"
    NO_FAILURES = "no_failures_sampled"
    """No sample failed, which gives an upper bound on Pf and no estimate."""
    NO_SURVIVALS = "no_survivals_sampled"
    NOT_APPLICABLE = "not_applicable"
    """The method's formula does not hold for this problem."""
    BUDGET_SPENT = "budget_spent"
    """The budget of evaluations ran out before there was any estimate."""
    UNCONFIRMED = "unconfirmed"
    """There is an estimate, but it is imprecise or independent methods disagree about it."""

    @property
    def words(self) -> str:
        """The status as a reader is told it."""
        return _WORDS[self]


_WORDS = {
    Status.CONVERGED: sentence("it converged"),
    Status.BEYOND_LIMIT: sentence("beyond the search radius"),
    Status.NOT_CONVERGED: sentence("not converged"),
    Status.NAN: sentence("the limit state is not a number"),
    Status.FLAT: sentence("the limit state is flat"),
    Status.NO_FAILURE_DOMAIN: sentence("no failure domain"),
    Status.NO_SAFE_DOMAIN: sentence("no safe domain"),
    Status.NO_FAILURES: sentence("no sample failed"),
    Status.NO_SURVIVALS: sentence("every sample failed"),
    Status.NOT_APPLICABLE: sentence("the method does not apply"),
    Status.BUDGET_SPENT: sentence("the budget ran out"),
    Status.UNCONFIRMED: sentence("unconfirmed"),
}
