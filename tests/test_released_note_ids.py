"""Programs look for notes by their ids, so an id that was released stays, or is declared retired.

`note-ids.txt` has a line for each id, with the names of its values. To reword a sentence, add
`.with_id("its-id")` to it. If the note is gone, or now means something else, write `retired` before its line.
Before a release, run this file to record the new ids.
"""

import ast
import string
from collections import defaultdict
from pathlib import Path

import assessment
from assessment.core.notes import note_id

RECORD = Path(__file__).with_name("note-ids.txt")
SOURCE = Path(assessment.__file__).parent
RETIRED = "retired"
WITHOUT_NOTES = ("cli", "jobs", "report")


def is_sentence(node):
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "phrase", "plural")


def sentences(source):
    """The id and the English of each sentence in a module's text."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    kept = {
        call.func.value: ast.literal_eval(call.args[0])
        for call in calls
        if getattr(call.func, "attr", "") == "with_id" and is_sentence(call.func.value)
    }
    for call in filter(is_sentence, calls):
        yield kept.get(call) or note_id(call.args[0].value), call.args[0].value


def value_names(english):
    return {name for _, name, *_ in string.Formatter().parse(english) if name}


def offered(files, *, whole_sentences=False):
    found = defaultdict(set)
    for file in files:
        for key, english in sentences(file.read_bytes()):
            if english.endswith(".") or not whole_sentences:
                found[key] |= value_names(english)
    return found


def recorded():
    return [line.split() for line in RECORD.read_text(encoding="utf-8").splitlines()]


def lost(record, today):
    return [
        key for key, *names in record if key != RETIRED and not (key in today and today[key] >= set(names))
    ]


def test_no_released_id_or_value_is_lost():
    missing = lost(recorded(), offered(SOURCE.rglob("*.py")))
    assert missing == [], 'add .with_id("ID") to the new wording, or `retired` to its line of note-ids.txt'


def test_rewording_loses_an_id_unless_it_is_kept_or_retired(tmp_path):
    def today(source):
        (tmp_path / "module.py").write_text(source)
        return offered([tmp_path / "module.py"])

    key = note_id("Only {n} cores.")
    assert lost([[key, "n"]], today('phrase("Only {n} cores.")')) == []
    assert lost([[key, "n"]], today('phrase("Just {n} cores.")')) == [key]
    assert lost([[key, "n"]], today(f'phrase("Just {{n}} cores.").with_id("{key}")')) == []
    assert lost([[key, "n"]], today(f'phrase("Just {{count}} cores.").with_id("{key}")')) == [key]
    assert lost([[RETIRED, key, "n"]], today("")) == []


if __name__ == "__main__":
    lines = {line[line[0] == RETIRED]: line for line in recorded()}
    files = [file for file in SOURCE.rglob("*.py") if file.relative_to(SOURCE).parts[0] not in WITHOUT_NOTES]
    lines = {
        key: [key, *sorted(names)] for key, names in offered(files, whole_sentences=True).items()
    } | lines
    RECORD.write_text("".join(" ".join(lines[key]) + "\n" for key in sorted(lines)), encoding="utf-8")
