"""`fiable target`: how reliable is reliable enough."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from assessment.cli.console import (
    JsonOption,
    figure,
    print_json,
    print_notes,
    print_table,
    tell,
)
from assessment.cli.language import said
from assessment.core.errors import InputError, words_of
from assessment.core.text import Words
from assessment.core.wording import phrase, tr

if TYPE_CHECKING:
    from assessment.jobs.calibration import Target

Optional = float | None
_SOURCES = {"Table C.2": tr("Table C.2"), "given": tr("the value given")}
_COSTS = {"high": tr("high cost"), "moderate": tr("moderate cost"), "low": tr("low cost")}
_CONSEQUENCES = {
    "negligible": tr("negligible", context="of consequences"),
    "small": tr("small", context="of consequences"),
    "moderate": tr("moderate", context="of consequences"),
    "large": tr("large", context="of consequences"),
}
_LIMIT_STATES = {
    "reversible serviceability": tr("reversible serviceability"),
    "irreversible serviceability": tr("irreversible serviceability"),
    "fatigue": tr("fatigue"),
    "ultimate": tr("ultimate limit states"),
}


def register(app: typer.Typer) -> None:
    app.command()(target)


def target(
    consequences: Annotated[
        str | None, typer.Option(help="Table C.2: negligible, small, moderate or large (the default).")
    ] = None,
    cost_of_safety: Annotated[
        str | None, typer.Option(help="Table C.2: high, moderate (the default) or low.")
    ] = None,
    beta: Annotated[
        Optional, typer.Option(help="A beta over the service life, in place of Table C.2.")
    ] = None,
    pf: Annotated[Optional, typer.Option(help="A Pf over the service life, in place of Table C.2.")] = None,
    failure_cost: Annotated[Optional, typer.Option(help="C.8: the cost of a failure.")] = None,
    cost_per_beta: Annotated[Optional, typer.Option(help="C.8: the cost of one more unit of beta.")] = None,
    discount_rate: Annotated[float, typer.Option(help="C.8: a year, such as 0.02.")] = 0.0,
    years: Annotated[float, typer.Option(help="The service life.")] = 50.0,
    people: Annotated[Optional, typer.Option(help="C.7: the deaths supposed in a collapse.")] = None,
    individual_risk: Annotated[Optional, typer.Option(help="C.6: admissible, a year (default 1e-5).")] = None,
    fatality_probability: Annotated[Optional, typer.Option(help="C.6: P(d | f) (default 0.05).")] = None,
    societal_constant: Annotated[Optional, typer.Option(help="C.7: A (default 0.01).")] = None,
    societal_exponent: Annotated[Optional, typer.Option(help="C.7: alpha (default 2).")] = None,
    nobody_at_risk: Annotated[bool, typer.Option("--nobody-at-risk", help="Leave out C.6 and C.7.")] = False,
    serviceability: Annotated[
        tuple[float, float, float] | None,
        typer.Option(
            metavar="VALUE UNRESTRICTED UNUSABLE", help="C.5: also give the degree of serviceability."
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Give the required reliability by DB-SE C.4, with Tables C.1 and C.2."""
    from assessment.jobs.calibration import choose_target
    from reliability import targets
    from reliability.errors import ModelError

    risks = {
        "people": people,
        "individual_risk": individual_risk,
        "death_given_failure": fatality_probability,
        "societal_constant": societal_constant,
        "societal_exponent": societal_exponent,
    }
    given = {name: value for name, value in risks.items() if value is not None}
    if nobody_at_risk and given:
        raise InputError(tr("contradicts the options on risk to life"), "--nobody-at-risk")
    if discount_rate >= 1:
        raise InputError(
            phrase("is a ratio, such as 0.02, not a percentage: {rate:g}", rate=discount_rate),
            "--discount-rate",
        )
    try:
        limits = None if nobody_at_risk else targets.life_safety(**given)
        degree = None if serviceability is None else float(targets.serviceability_degree(*serviceability))
    except ModelError as error:
        raise InputError(
            said(words_of(error)).replace("death_given_failure", "fatality_probability")
        ) from None
    result = choose_target(
        consequences=consequences,
        cost_of_safety=cost_of_safety,
        beta=beta,
        pf=pf,
        failure_cost=failure_cost,
        cost_per_beta=cost_per_beta,
        discount_rate=discount_rate,
        years=years,
        limits=limits,
    )
    tables: dict[str, Any] = {
        "table_c1": [{"pf": pf, "beta": beta} for pf, beta in targets.TABLE_C1.items()],
        "table_c2": targets.TABLE_C2,
        "recommended": targets.RECOMMENDED_BETAS,
    }
    if as_json:
        print_json({"format": 1, **result.to_dict(), "serviceability_degree": degree, **tables})
        return
    _print_target(result)
    if limits is not None and (individual_risk is None or fatality_probability is None):
        tell(tr("note: DB-SE gives no figures for C.6; the defaults are this project's choice (see --help)."))
    if degree is not None:
        tell(phrase("Degree of serviceability (C.5, linear between the limits): {degree:.3f}", degree=degree))
    _print_tables(**tables)


def _print_tables(
    table_c1: list[dict[str, float]],
    table_c2: dict[str, dict[str, float]],
    recommended: dict[str, tuple[float, ...]],
) -> None:
    tell("", tr("Table C.1"))
    print_table(
        ["Pf", *(figure(c["pf"], ".0e") for c in table_c1)],
        [[tr("beta"), *(figure(c["beta"], ".1f") for c in table_c1)]],
    )
    tell("", tr("Table C.2: beta over the service life, by consequences of a failure"))
    print_table(
        [tr("Safety at"), *(_CONSEQUENCES[each] for each in table_c2["low"])],
        ([_COSTS[cost], *(figure(beta, ".1f") for beta in row.values())] for cost, row in table_c2.items()),
    )
    tell("", tr("Recommended beta over the service life (C.4.3.4)"))
    for state, betas in recommended.items():
        shown: Words = "; ".join(figure(beta, ".1f") for beta in betas)
        if state == "fatigue":
            shown = phrase("{low:.1f} to {high:.1f}", low=betas[0], high=betas[1])
        print(f"  {said(_LIMIT_STATES[state])}: {said(shown)}")


def _print_target(result: "Target") -> None:
    from reliability.targets import beta_over, mean_annual_pf

    governing = _SOURCES.get(result.governing, result.governing)
    required = tr("Required: beta = {beta}, Pf = {pf} ({source}).")
    tell(required.format(beta=figure(result.beta), pf=figure(result.pf, ".2e"), source=governing), "")
    annual_pf = float(mean_annual_pf(result.nominal_beta, result.years))
    rows = [(_SOURCES.get(result.source, result.source), result.nominal_beta, annual_pf)]
    if limits := result.life_safety:
        risks = {tr("C.6 individual risk"): limits.individual_pf, tr("C.7 societal risk"): limits.societal_pf}
        rows += [
            (name, float(beta_over(pf, result.years)), pf) for name, pf in risks.items() if pf is not None
        ]
    print_table(
        [tr("Criterion"), phrase("beta over {years:g} years", years=result.years), tr("mean annual Pf")],
        ([name, figure(beta), figure(annual, ".2e")] for name, beta, annual in rows),
    )
    print_notes(tr("warning"), result.warnings)
