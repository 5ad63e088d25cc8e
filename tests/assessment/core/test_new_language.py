"""A language is one row of `LANGUAGES` and a catalogue. The row is added before anything else is imported."""

import subprocess
import sys

PROGRAM = """
import sys
from pathlib import Path
from assessment.core import languages

folder = Path(sys.argv[1])
languages.LANGUAGES["ca"] = languages.Conventions(name="Catalan", proofing="ca-ES", decimal="'")
languages.catalogue_file = lambda language: folder / "ca.po"

from assessment.cli.console import Language
from assessment.core.wording import phrase
assert Language("ca").value == "ca"
assert phrase("Low: {f:.1f}.", f=1.25).say("ca") == "Baix: 1'2."
"""


def test_a_row_and_a_catalogue_are_enough(tmp_path):
    (tmp_path / "ca.po").write_text('msgid "Low: {f:.1f}."\nmsgstr "Baix: {f:.1f}."\n')
    subprocess.run([sys.executable, "-c", PROGRAM, str(tmp_path)], check=True)
