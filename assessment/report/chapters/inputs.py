"""The documented materials, actions and loads, and the documents that the calculation rests on."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from assessment.building import Building
from assessment.building.actions import Action
from assessment.building.layout import AppliedLoad, Layout
from assessment.core.digits import NO_VALUE
from assessment.core.text import Text, Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.demand.joists.lines import line_of
from assessment.report import terms
from assessment.report.annexes import shortened
from assessment.report.cells import clause_words
from assessment.report.chapters.structure_loads import structure_loads
from assessment.report.document import ROWS_SHOWN, Block, Facts, Table
from assessment.report.findings import Findings
from assessment.report.parts import verdicts
from assessment.report.references import ref

MATERIAL = tr("Material")
_FIRST_ARTICLE = re.compile(r" (?=\d+\.\d)")
_KIND = tr("Kind")


def documented(findings: Findings) -> list[Block]:
    building = findings.building
    blocks: list[Block] = []
    if building.materials:
        rows: list[list[Words]] = [
            [
                name,
                terms.MATERIAL_KINDS[material.kind],
                number(material.grade_mpa, ".4g"),
                number(material.gamma),
            ]
            for name, material in building.materials.items()
        ]
        caption = tr("Materials, as documented.")
        blocks.append(
            Table(caption, [MATERIAL, _KIND, formula("f~k~ (MPa)"), formula("γ~M~")], rows, limit=len(rows))
        )
    if building.actions:
        blocks.append(
            Table(
                tr("Actions, with their factors in the persistent situation (Tables 4.1 and 4.2)."),
                [
                    terms.ACTION,
                    _KIND,
                    tr("γ unfavourable"),
                    tr("γ favourable"),
                    *(formula("ψ~{n}~", n=n) for n in range(3)),
                ],
                [_action_row(name, action) for name, action in building.actions.items()],
            )
        )
    if findings.demand.structure is not None:
        blocks += structure_loads(findings.demand.structure)
    loads = [(frame, applied) for frame in findings.demand.frames for applied in frame.layout.loads]
    if loads:
        blocks += shortened(
            Table(
                tr("Characteristic loads on the frames."),
                [terms.FRAME, terms.ACTION, tr("Load"), tr("On")],
                [[frame.name, *_load_row(frame.layout, applied)] for frame, applied in loads[:ROWS_SHOWN]],
                note=tr("q and P are positive downwards; h and H towards the last line."),
                total=len(loads),
            ),
            10,
            "data",
            terms.LOADS_IN_DETAIL,
        )
    return [*blocks, *_loads_on_separate_floors(findings.building)]


def _loads_on_separate_floors(building: Building) -> list[Block]:
    """Of the joist floors and slab supports that are given on their own."""
    alike: dict[tuple[str, float], list[str]] = defaultdict(list)
    for line in map(line_of, building.joist_floors):
        for pair in line.spans[0].loads_kn_m2.items():
            alike[pair].append(line.name)
    for support in building.slab_supports:
        for pair in support.loads_kn_m2.items():
            alike[pair].append(support.id)
    rows: list[list[Words]] = [[action, number(load), names(ids, 6)] for (action, load), ids in alike.items()]
    header: list[Words] = [terms.ACTION, "kN/m²", tr("On")]
    table = Table(tr("Characteristic loads on the floors that are given on their own."), header, rows)
    return shortened(table, 16, "data", terms.LOADS_IN_DETAIL) if rows else []


def _action_row(name: str, action: Action) -> list[Words]:
    kind: Words = terms.ACTION_KINDS[action.kind]
    if action.category is not None:
        kind = phrase("{kind}, category {use}", kind=kind, use=action.subcategory or action.category)
    gammas = action.gamma if action.is_permanent or action.is_variable else (None, None)
    psis = action.psi if action.is_variable else (None, None, None)
    return [name, kind, *map(number, gammas), *(number(psi, ".1f") for psi in psis)]


def _load_row(layout: Layout, applied: AppliedLoad) -> list[Words]:
    load, parts = applied.load, []
    symbol: Words
    for symbol, values in (("q", load.q_kn_m), ("h", load.h_kn_m)):
        if values is not None:
            amounts = join([number(value, "g") for value in values], " → ")
            parts.append(formula("{symbol} = {amounts} kN/m", symbol=symbol, amounts=amounts))
    for symbol, value, unit in (
        ("P", load.P_kn, "kN"),
        ("H", load.H_kn, "kN"),
        ("M", load.M_knm, "kN·m"),
        ("x", load.x_m, "m"),
        (tr("from x"), load.from_m, "m"),
        (tr("to x"), load.to_m, "m"),
    ):
        if value is not None:
            parts.append(formula("{symbol} = {value:g} {unit}", symbol=symbol, value=value, unit=unit))
    if load.is_on_joints:
        joints = [layout.joints[index].id for index in applied.targets]
        word = tr("joint") if len(joints) == 1 else tr("joints")
        where = join([word, names(joints, 6)], " ")
    else:
        where = names([layout.members[index].id for index in applied.targets], 5)
    action = (
        load.action if load.case is None else formula("{action} ({case})", action=load.action, case=load.case)
    )
    return [action, join(parts, "; "), where]


def sources(findings: Findings) -> list[Block]:
    """Files go by their names alone: a signed report should not show the folders of a computer."""
    building = findings.building
    files = [path.name for path in (building.file, *_files(building)) if path is not None]
    calculated = tr("CTE DB-SE, sections 4 and 5 and Annexes C and D")
    standards: list[Words] = [calculated if findings.ranked else tr("CTE DB-SE, Annex D")]
    spectra = [one.spectrum.clause for one in findings.demand.seismic.values() if one.spectrum]
    standards += _by_standard(
        [*dict.fromkeys(check.clause for check in findings.verification.checks), *spectra]
    )
    if verdicts(findings.assessment):
        standards.append(phrase("those cited in section {n}", n=ref("verification")))
    return [
        Facts(
            [
                (
                    tr("Data files"),
                    names(list(dict.fromkeys(files)), 30) if files else NO_VALUE,
                ),
                (tr("Standards applied"), join(standards, "; ")),
            ]
        )
    ]


def _by_standard(clauses: list[str]) -> list[Text]:
    """Each standard once, with all its articles."""
    articles: dict[str, dict[str, None]] = defaultdict(dict)
    for clause in clauses:
        standard, *cited = _FIRST_ARTICLE.split(clause, maxsplit=1)
        articles[standard] |= dict.fromkeys(article for each in cited for article in each.split(", "))
    return [
        clause_words(f"{standard} {', '.join(sorted(own))}".strip()) for standard, own in articles.items()
    ]


def _files(value: object) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, BaseModel | dict | tuple):
        entries = vars(value) if isinstance(value, BaseModel) else value
        for entry in entries.values() if isinstance(entries, dict) else entries:
            yield from _files(entry)
