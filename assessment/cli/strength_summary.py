"""What `fiable strength` prints."""

from typing import TYPE_CHECKING, Any

from assessment.cli.console import (
    figure,
    print_notes,
    print_table,
    tell,
)
from assessment.cli.language import said
from assessment.cli.tables_read import print_tables_read
from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr

if TYPE_CHECKING:
    from assessment.evidence.insitu import MaterialUpdate
    from assessment.files.tables import TableRecord

STATISTICS = {
    "mean": tr("mean"),
    "lowest": tr("lowest value"),
    "std": tr("standard deviation"),
    "skewness": tr("skewness"),
}
_READINGS = {"rebound": tr("rebound"), "velocity": tr("pulse velocity")}


def tables_of(update: "MaterialUpdate") -> list["TableRecord"]:
    return [record for source in update.sources for record in source.tables]


def print_strength(update: "MaterialUpdate", document: dict[str, Any]) -> None:
    symbol = "fck" if update.kind == "concrete" else "fyk"
    adopted = phrase(
        "With this prior, an assessment adopts {symbol} = {f:.2f} MPa. "
        "Design value by eq. 5.1: {design} MPa.",
        symbol=symbol,
        f=document["adopted_mpa"],
        design=figure(update.design_mpa),
    )
    mean, std = figure(document["mean_mpa"]), figure(document["std_mpa"])
    tell(adopted, phrase("n = {n}, mean {mean} MPa, s = {std} MPa", n=document["n"], mean=mean, std=std), "")
    print_table((tr("Rule"), "k", f"{symbol} (MPa)", ""), _rules(update, document["bayes"]))
    if len(update.zones) > 1:
        print()
        print_table(
            (tr("Zone"), tr("Tests"), tr("Places"), tr("Median (MPa)"), f"{symbol} (MPa)"),
            [
                (zone, z["cores"], z["places"], figure(z["median_mpa"]), figure(z["fck_mpa"]))
                for zone, z in document["zones"].items()
            ],
        )
    tell("", *(source.description for source in update.sources))
    print_tables_read(tables_of(update))
    if found := document.get("diagnostics"):
        shares = (
            join([STATISTICS[name], figure(share)], " ") for name, share in found["predictive_p"].items()
        )
        checked = tr("R-hat {r_hat:.3f}; effective draws {draws:.0f}; predictive p: {shares}.")
        tell(checked.format(r_hat=found["r_hat"], draws=found["ess_bulk"], shares=join(shares, "; ")))
    print_notes(tr("note"), update.notes)


def _rules(update: "MaterialUpdate", bayes: dict[str, Any]) -> list[tuple[Words, ...]]:
    from assessment.evidence.insitu.priors import PRIOR_NAMES

    rows: list[tuple[Words, ...]] = [
        (rule.name, figure(rule.k), figure(rule.fck_mpa), said(rule.remark).replace("³", "3"))
        for rule in update.rules.values()
    ]
    belief = (update.cores_alone or update.whole).belief
    prior = phrase("Prior: {prior}.", prior=PRIOR_NAMES[update.prior_kind])
    rows.append(
        (
            tr("Bayesian, lognormal"),
            figure(belief.k if belief else None),
            figure(bayes["cores_alone_mpa"]),
            prior,
        )
    )
    if update.calibrations:
        fits = (
            phrase(
                "{reading} on {n} cores, r = {r:.2f}", reading=_READINGS[name], n=fit.pairs, r=fit.correlation
            )
            for name, fit in update.calibrations.items()
        )
        basis = phrase("{n} places: {fits}.", n=bayes["places"], fits=join(fits, "; "))
        rows.append((tr("Bayesian, with readings"), "-", figure(bayes["fck_mpa"]), basis))
    return rows
