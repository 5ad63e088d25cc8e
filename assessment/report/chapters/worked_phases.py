"""What each phase found for one check that is worked through."""

from collections.abc import Iterator

from scipy import special

from assessment.core.text import Text
from assessment.core.wording import formula, join, phrase, tr
from assessment.modes import failure_mode
from assessment.phases.results import BETA_BOUND, Check, FactorCheck, ReliabilityCheck
from assessment.report import terms
from assessment.report.cells import (
    beta_cells,
    combination_words,
    probability_words,
    utilisation_words,
)
from assessment.report.document import Facts
from assessment.report.findings import Findings

_LEAST_ALPHA = 0.05
_SHOWN_BETA = 0.005
_METHODS = {
    "form": tr("by FORM"),
    "importance sampling": tr("by importance sampling"),
    "load test": tr("updated on the load that it survived"),
}
_WITHOUT_BETA = {
    "zero resistance": tr("The section has no design resistance to these forces"),
    "no strict design": tr("The documented section gives no strict design to compare with"),
    "not converged": tr("No trustworthy β was reached"),
}


def phase_results(findings: Findings, check: Check) -> Facts:
    results = [(tr("Phase 1 (D.5.2.1)"), _with_factors(check, check.phase1))]
    if check.phase2 is not None:
        results.append((tr("Phase 2 (D.5.2.2)"), _second_phase(findings, check, check.phase2)))
    if check.phase3 is not None:
        results += _third_phase(findings, check, check.phase3)
    return Facts(results)


def _with_factors(check: Check, phase: FactorCheck) -> Text:
    ratio = formula(
        "E~d~/R~d~ = {ratio}: **{verdict}**.",
        ratio=utilisation_words(phase.utilisation),
        verdict=terms.VERDICTS[phase.verdict],
    )
    if not phase.resistance:
        return ratio
    resisted = [
        formula(
            "{letter}~Rd{lateral}~ = {value:.1f}\u00a0{unit}",
            letter=name[0],
            lateral=",lat" if "lateral" in name else "",
            value=abs(phase.resistance[name]),
            unit="kN·m" if name.endswith("_knm") else "kN",
        )
        for name, value in phase.forces.items()
        if name in failure_mode(check.mode).resisted and abs(value) >= 0.005
    ]
    if len(resisted) < 2:
        return join([ratio, *(formula("{one}.", one=one) for one in resisted)], " ")
    return phrase(
        "{ratio} With the forces in this proportion, {resisted}.", ratio=ratio, resisted=join(resisted, "; ")
    )


def _second_phase(findings: Findings, check: Check, phase: FactorCheck) -> Text:
    if all(abs(factor - check.phase1.factors[name]) < 1e-9 for name, factor in phase.factors.items()):
        return tr("The same factors and result as phase 1.")
    materials = [
        phrase("γ = {gamma:.3f} for '{name}'", name=name, gamma=gamma)
        for name, gamma in phase.factors.items()
        if name in findings.building.materials
    ]
    scales = {term.action: term.scale for term in phase.terms}
    factors = {action: factor * scales.get(action, 1.0) for action, factor in phase.combination.items()}
    sentences = [
        _with_factors(check, phase),
        phrase(
            "Combination: {combination}. Materials: {materials}.",
            combination=combination_words(factors, phase.arrangements),
            materials=join(materials, "; "),
        ),
    ]
    if phase.c20_holds is False:
        sentences.append(tr("Condition C.20 does not hold, so the α of Table C.3 are approximate."))
    return join(sentences, " ")


def _third_phase(findings: Findings, check: Check, phase: ReliabilityCheck) -> list[tuple[Text, Text]]:
    label, verdict = tr("Phase 3 (D.5.2.3)"), terms.VERDICTS[phase.verdict]
    if phase.status in _WITHOUT_BETA:
        return [(label, formula("{why}: **{verdict}**.", why=_WITHOUT_BETA[phase.status], verdict=verdict))]
    beta, required = (cell.words for cell in beta_cells(phase))
    sentences = [
        phrase(
            "β{equals} {beta} {method}, against β~req~ = {required} (β~adm~ = {admissible:.2f}): "
            "**{verdict}**.",
            equals="" if phase.status == "bound" else " =",
            beta=beta,
            method=_METHODS[phase.method],
            required=required,
            admissible=phase.beta_admissible,
            verdict=verdict,
        )
    ]
    sentences += [*_governing(findings, check, phase), *_risk(findings, phase)]
    pairs = [(label, join(sentences, " "))]
    if (simulation := phase.simulation) is not None:
        confirmation = phrase(
            "β = {beta:.2f} and β~adm~ = {admissible:.2f}, with a CoV of {cov:.2%} in P~f~. FORM gives β = "
            "{form:.2f}.",
            beta=simulation.beta,
            admissible=simulation.beta_admissible,
            cov=simulation.cov,
            form=phase.form_beta,
        )
        pairs.append((tr("By simulation"), confirmation))
    variables = [
        formula(
            "{label}: {alpha:+.2f} ({value:.3g})",
            label=findings.verification.variables[name].label,
            alpha=alpha,
            value=phase.design_point[name],
        )
        for name, alpha in sorted(phase.alpha.items(), key=lambda entry: -abs(entry[1]))
        if abs(alpha) >= _LEAST_ALPHA
    ]
    if variables:
        pairs.append((tr("α (design point)"), join(variables, "; ")))
    return pairs


def _governing(findings: Findings, check: Check, phase: ReliabilityCheck) -> Iterator[Text]:
    """The station, case and side with the least margin, and any rule beyond the strict design."""
    where = phrase(", at x = {x:.2f} m", x=phase.x_m) if findings.has_length(check) else ""
    yield phrase("Case with the least margin: {case}{where}.", case=phase.case, where=where)
    if phase.is_reversal:
        yield phrase(
            "No design combination of this case loads the side that fails, so β~adm~ is the β of that side "
            "with no resistance, up to that of a usual strict design."
        )
    if phase.fails_overload:
        yield phrase("E~d~/R~d~ is above 1.5 in phase 1, so β~req~ is the target.")


def _risk(findings: Findings, phase: ReliabilityCheck) -> Iterator[Text]:
    least = phase.least_beta
    if least is not None and phase.beta is not None and least < phase.beta - _SHOWN_BETA:
        yield phrase("The least β of any case is {least:.2f}.", least=least)
    if least is not None and phase.annual_pf is not None and abs(least) < BETA_BOUND:
        pf = float(special.ndtr(-least))
        yield phrase(
            "P~f~ {pf} in {years:g} years, or {annual} a year (limit for life safety: {limit:.1e}).",
            pf=probability_words(pf, is_stated=True),
            years=phase.years,
            annual=probability_words(phase.annual_pf),
            limit=findings.basis.life_safety.annual_pf,
        )
    if phase.fails_life_safety:
        yield phrase(
            "It reaches β~req~ only through the short life or the low target, and exceeds that limit over "
            "some life between one year and the remaining one (C.4.2.3)."
        )
