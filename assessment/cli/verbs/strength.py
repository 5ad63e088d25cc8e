"""`fiable strength`: from a laboratory's file to the characteristic strength."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from assessment.cli.console import (
    JsonOption,
    SeedOption,
    print_json,
    print_notes,
)
from assessment.cli.language import language, said
from assessment.cli.strength_summary import STATISTICS, print_strength, tables_of
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr, translatable
from assessment.files.inputs import guarding, refuse_inputs

if TYPE_CHECKING:
    from assessment.evidence.insitu import MaterialUpdate

# The keys of a building file, which messages name, and the option that stands for each.
_OPTIONS = {
    "fck_mpa": "--fck",
    "fyk_mpa": "--fck",
    "sigma_mpa": "--sigma",
    "correction_factors": "--factor",
    "prior.mean_mpa": "--prior-mean",
    "prior.cov": "--prior-cov",
    "mean_mpa": "--prior-mean",
    "cov": "--prior-cov",
    "prior.age_days": "--age-days",
    "prior.kind": "--prior",
    **{
        key: "--" + key.replace("_", "-")
        for key in re.findall(
            r"\w+",
            "prior material sheet column unit decimal encoding exclude zone_column indirect correction "
            "diameter_mm length_mm moisture conversion gamma gamma_rd",
        )
    },
}
_GRADE_HELP = translatable(
    "The specified grade, which gives the prior: 25 (MPa), HA-25, H-175, B500S or '175 kp/cm2'."
)


def _option(metavar: str, *names: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


def register(app: typer.Typer) -> None:
    app.command("strength")(strength)


def strength(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="CSV, text, xlsx or ods tables.")],
    fck: Annotated[str | None, _option("GRADE", "--fck", "--fyk", "--grade", help=_GRADE_HELP)] = None,
    sigma: Annotated[float | None, _option("MPA", help="A known deviation: eq. 5.3 in place of 5.2.")] = None,
    prior: Annotated[str | None, _option("KIND", help="grade, jcss, jcss-precast, scatter or none.")] = None,
    prior_mean: Annotated[float | None, _option("MPA", help="Your own prior's mean in situ.")] = None,
    prior_cov: Annotated[
        float | None, _option("RATIO", help="Your own prior's coefficient of variation.")
    ] = None,
    age_days: Annotated[float | None, _option("DAYS", help="The concrete's age, for a JCSS prior.")] = None,
    material: Annotated[str | None, _option("KIND", help="concrete, rebar or steel.")] = None,
    column: Annotated[
        str | None, _option("NAME", help="The strength's heading, or its position from 1.")
    ] = None,
    unit: Annotated[str | None, _option("UNIT", "--unit", help="MPa, N/mm2, kg/cm2, psi...")] = None,
    sheet: Annotated[str | None, _option("NAME", help="A sheet, or one table: Hoja1#2.")] = None,
    decimal: Annotated[str | None, _option("MARK", help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, _option("NAME", help="Such as cp1252.")] = None,
    exclude: Annotated[list[str] | None, _option("ROW", help="Leave out a row, by number or name.")] = None,
    zone_column: Annotated[str | None, _option("NAME", help="The zones' heading, or none.")] = None,
    indirect: Annotated[list[str] | None, _option("KIND", help="Use rebound, velocity, or none.")] = None,
    correction: Annotated[str | None, _option("RULE", help="Correct cores by aci214 or en13791.")] = None,
    diameter_mm: Annotated[float | None, _option("MM", help="Of cores whose row gives none.")] = None,
    length_mm: Annotated[float | None, _option("MM", help="Of cores whose row gives none.")] = None,
    moisture: Annotated[str | None, _option("STATE", help="as-received, soaked or air-dried.")] = None,
    factor: Annotated[
        list[str] | None, _option("NAME=VALUE", help="Replace a factor of the correction.")
    ] = None,
    conversion: Annotated[
        float | None, _option("RATIO", help="The mean conversion factor of eq. 5.1.")
    ] = None,
    gamma: Annotated[
        float | None, _option("FACTOR", help="The material's partial factor in eq. 5.1.")
    ] = None,
    gamma_rd: Annotated[float | None, _option("FACTOR", help="The model factor of eq. 5.1.")] = None,
    diagnostics: Annotated[bool, typer.Option("--diagnostics", help="R-hat, ESS, predictive check.")] = False,
    netcdf: Annotated[Path | None, _option("FILE", help="Save the posterior for ArviZ.")] = None,
    html: Annotated[
        Path | None, _option("FILE", help="Save a page with the plots, in Spanish unless --lang is given.")
    ] = None,
    seed: SeedOption = 0,
    as_json: JsonOption = False,
) -> None:
    """Characteristic strength from test results: DB-SE 5.3, EN 1990, EN 13791 and Bayesian updating."""
    from assessment.evidence.insitu import evaluate_strength
    from assessment.files.output import plain

    with guarding(files):
        refuse_inputs(filter(None, (netcdf, html)))
    options = _given(
        fck_mpa=None if fck is None else _grade(fck),
        sigma_mpa=sigma,
        prior=_given(kind=prior, mean_mpa=prior_mean, cov=prior_cov, age_days=age_days) or None,
        material=material,
        column=column,
        unit=unit,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
        exclude=exclude and [int(row) if re.fullmatch("[0-9]{1,9}", row) else row for row in exclude],
        zone_column=zone_column,
        indirect=[kind for kind in indirect if kind != "none"] if indirect else None,
        correction=correction,
        diameter_mm=diameter_mm,
        length_mm=length_mm,
        moisture=moisture,
        correction_factors=dict(map(_factor, factor)) if factor else None,
        conversion=conversion,
        gamma=gamma,
        gamma_rd=gamma_rd,
    )
    try:
        update = evaluate_strength(files, seed=seed, **options)
    except InputError as error:
        key = error.place.removeprefix("tests").strip(".").partition("[")[0]
        place = error.where if error.file else _OPTIONS.get(key, key)
        raise InputError(_with_options(said(error.why)), place, error.file) from None
    document = update.to_dict()
    warnings = list(update.warnings)
    if diagnostics:
        found = update.diagnostics()
        document["diagnostics"] = plain(found)
        misfit = tr("The model does not reproduce the results' {statistic}.")
        warnings += [misfit.format(statistic=STATISTICS[name]) for name in found.misfits]
    document["warnings"] = [_with_options(str(warning)) for warning in warnings]
    if netcdf:
        update.to_netcdf(netcdf)
    if html:
        _write_page(update, html, ", ".join(file.name for file in files), language(default="es"))
    if as_json:
        print_json(document)
    else:
        print_strength(update, document)
        print_notes(tr("warning"), (_with_options(said(warning)) for warning in warnings))


def _given(**options: Any) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value is not None}


def _grade(text: str) -> float | str:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text


def _factor(entry: str) -> tuple[str, float]:
    name, _, value = entry.partition("=")
    try:
        # No factor is in the thousands, so a comma is a decimal mark.
        return name.strip(), float(value.replace(",", "."))
    except ValueError:
        raise InputError(
            phrase("should be like `drilling=1.0`, not '{entry}'", entry=entry), "--factor"
        ) from None


def _with_options(message: str) -> str:
    message = message.replace('set `prior = "none"`', "give --prior none")
    message = message.replace('`prior = "none"`', "`--prior none`")
    return re.sub(r"`(\w+)`", lambda key: _OPTIONS.get(key[1], key[0]), message)


def _write_page(update: "MaterialUpdate", path: Path, name: str, lang: str) -> None:
    from assessment.files.output import write_files
    from assessment.report.chapters.strength import chapter
    from assessment.report.chapters.tables_read import tables_read
    from assessment.report.page import chapter_page

    section = chapter(name, update)
    section = replace(section, blocks=[*section.blocks, *tables_read(tables_of(update))])
    page = chapter_page(name, section, lang, warnings=update.warnings)
    write_files({path: page})
