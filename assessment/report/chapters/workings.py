"""A calculation as a checker reads it: symbol = formula = its numbers = value, from the loads on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.core.working import Step
from assessment.modes import failure_mode
from assessment.phases.results import Check
from assessment.phases.trace import Term
from assessment.report.cells import clause_words, combination_words
from assessment.report.document import Formulas
from assessment.report.findings import Findings

Line = tuple[Words, Words]

UNITS = tr("Lengths are in mm, areas in mm², and strengths and stresses in MPa.")
_LEAST_EFFECT = 0.005
"""Less is printed as 0.00."""
_REPEATED = tr("A symbol that is repeated is worked out for each direction, face or material in turn.")


def worked(findings: Findings, check: Check) -> Formulas:
    """Phase 1 of a check, from its combination to its utilisation."""
    phase = check.phase1
    acting = [term for term in phase.terms if max(map(abs, term.characteristic.values())) >= _LEAST_EFFECT]
    factors = {term.action: term.factor * term.scale for term in acting}
    # A force that the mode does not read is no part of its formulas.
    forces = {
        name: total
        for name, total in phase.forces.items()
        if name in ("N_kn", *failure_mode(check.mode).forces)
    }
    lines: list[Line] = [
        (phrase("Combination: {all}", all=combination_words(factors, phase.arrangements)), ""),
        *from_floor_loads(findings, check),
        *_design_effects(acting, forces),
        *resistance_lines(findings.verification.trace(check)),
    ]
    return Formulas(lines)


def resistance_lines(steps: Sequence[Step]) -> list[Line]:
    is_repeated = len({step.symbol for step in steps}) < len(steps)
    return [*step_lines(steps), *[(_REPEATED, "")] * is_repeated]


def step_lines(steps: Iterable[Step]) -> Iterator[Line]:
    """A clause is given where it changes."""
    cited = ""
    for step in steps:
        value = formula("**{value}**" + "\u00a0{unit}" * bool(step.unit), value=step.digits, unit=step.unit)
        if step.numbers is None:
            line = formula("{symbol} = {value}, {how}", symbol=step.symbol, value=value, how=step.formula)
        else:
            is_copied = step.numbers == step.digits
            line = join([step.symbol, step.formula, *[step.numbers] * (not is_copied), value], " = ")
        yield line, clause_words(step.clause) if step.clause not in ("", cited) else ""
        cited = step.clause or cited


def _design_effects(terms: list[Term], forces: Mapping[str, float]) -> Iterator[Line]:
    for name, total in forces.items():
        products = [_product(term, name) for term in terms if abs(term.characteristic[name]) >= _LEAST_EFFECT]
        if products and abs(total) >= _LEAST_EFFECT:
            line = formula(
                "{letter}~Ed{lateral}~ = {sum} = **{total:.2f}**\u00a0{unit}",
                letter=name[0],
                lateral=",lat" if "lateral" in name else "",
                sum=join(products, " + "),
                total=total,
                unit="kN·m" if name.endswith("_knm") else "kN",
            )
            yield line, ""


def _product(term: Term, force: str) -> Text:
    factor, effect = term.factor * term.scale, term.characteristic[force]
    written = formula("({effect:.2f})" if effect < 0 else "{effect:.2f}", effect=effect)
    return written if factor == 1 else join([number(factor, ".4g"), written], "·")


def from_floor_loads(findings: Findings, check: Check) -> Iterator[Line]:
    """A joist's span and loads, and its moments where they are those of a simple span."""
    if (span := findings.joist_span(check)) is None:
        return
    length, spacing, x = span.length_m, span.joists.spacing_m, check.phase1.x_m
    yield (
        phrase("Span L = {L:.2f} m, with joists at s = {s:.2f} m; x = {x:.2f} m", L=length, s=spacing, x=x),
        "",
    )
    for term in check.phase1.terms:
        load, found = span.loads_kn_m2.get(term.action, 0.0), term.characteristic.get("M_knm", 0.0)
        if load and found > 0 and abs(load * spacing * x * (length - x) / 2 - found) < _LEAST_EFFECT:
            line = formula(
                "M~k~ ({action}) = q·s·x·(L − x)/2 = {q:.4g}·{s:.4g}·{x:.4g}·({L:.4g} − {x:.4g})/2 = "
                "**{M:.2f}**\u00a0kN·m",
                action=term.action,
                q=load,
                s=spacing,
                x=x,
                L=length,
                M=found,
            )
            yield line, ""
