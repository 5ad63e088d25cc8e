"""One Spanish term for each English one: those of DB-SE and of the Código Estructural."""

import re

import pytest

from assessment.core.extraction import read_catalogue

GLOSSARY = {
    # English: (its Spanish, the other terms that it must never be given)
    "anchorage": ("anclaje", ""),
    "axial force": ("axil", "esfuerzo normal"),
    "base shear": ("cortante basal", ""),
    "beam": ("vig", "jácena"),
    "behaviour factor": ("factor(es)? de comportamiento", "coeficientes? de comportamiento"),
    "brittle": ("frágil", ""),
    "deflection": ("flecha", "deflexi"),
    "doubt": ("duda", ""),
    "drift": ("desplome", "deriva"),
    "engineer": ("técnico", "ingenier"),
    "foundation": ("cimentaci", "cimiento|fundaci"),
    "frame": ("", "marco"),
    "hinge": ("rótula", "articulaci"),
    "hoop": ("cerco", "estribo"),
    "imposed load": ("sobrecarga", "carga viva"),
    "infill": ("cerramiento", "relleno"),
    "jacket": ("recrecido", "camisa|encamis"),
    "lap": ("solap", "traslap"),
    "load case": ("hipótesis", "casos? de carga"),
    "overturning": ("vuelco", ""),
    "partial factor": ("coeficientes? parcial", "factor(es)? parcial"),
    "punching": ("punzona", ""),
    "reliability": ("fiabilidad", "confiabilidad"),
    "required": ("", "exigid"),
    "retrofit": ("refuerzo|reforz", "rehabilitaci"),
    "serviceability": ("servicio", ""),
    "slenderness": ("esbeltez", ""),
    "standard deviation": ("desviaci(ón|ones) típica", "estándar"),
    "stirrup": ("cerco", "estribo"),
    "storey": ("", r"\bpisos?\b"),
    "undetermined": ("indeterminad", ""),
    "utilisation": ("aprovechamiento", "utilización"),
    "verdict": ("", "veredicto"),
}
CONTEXTS = {
    "key": "the name of a key of the building file, which may differ from the same word in a sentence",
    "a load": "grammar: a noun with no article, in the list of the loads that were assessed",
    "after a negation": "grammar: the last of a list takes ni",
    "sign": "a minus sign",
    "check": "comprobación is feminine",
    "in a clause": "a table of a standard is not capitalised, as the report's own are",
    "with its article": "grammar: a noun that stands in a list inside a sentence",
    "of consequences": "grammar: a feminine plural",
    "of safety": "grammar: the headline's adjective takes its noun",
    "bars": "grammar: a feminine plural",
    "member": "two senses: a pilar, and the columna of a table",
    "of an action": "two senses: DB-SE has an acción accidental, and a situación extraordinaria",
}


@pytest.fixture(scope="module")
def catalogue():
    return [message for message in read_catalogue("es") if message.id]


def prose(words):
    """A sentence without its values and the keys of the building file."""
    return re.sub(r"\{.*?\}|`.*?`|\[.*?\]", "", words if isinstance(words, str) else " ".join(words)).lower()


def test_each_term_has_one_translation(catalogue):
    pairs = [(prose(message.id), prose(message.string)) for message in catalogue]
    drifted = [
        (term, spanish)
        for term, (wanted, unwanted) in GLOSSARY.items()
        for english, spanish in pairs
        if re.search(rf"\b{term}s?\b", english)
        and (not re.search(wanted, spanish) or (unwanted and re.search(unwanted, spanish)))
    ]
    assert drifted == []


def test_a_context_is_only_for_grammar_or_for_two_senses(catalogue):
    assert {message.context for message in catalogue} - {None} <= set(CONTEXTS)
