"""The quick reader of a catalogue gives what Babel's compiler and Python's gettext give."""

import gettext
import io

from babel.messages import mofile, pofile

from assessment.core.catalogue import Catalogue
from assessment.core.languages import catalogue_file

AWKWARD = r"""#, fuzzy
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n==2 ? 1 : 2);\n"

#: a.py
#, fuzzy, python-format
#| msgid "an older wording"
msgid "unconfirmed"
msgstr "sin confirmar"

msgid "empty"
msgstr ""

msgid ""
"a \"long\" line, "
"with \\ and\n"
"\ta tab"
msgstr "una línea \"larga\" \\"

msgctxt "sense"
msgid "empty"
msgstr "vacío"

#~ msgid "gone"
#~ msgstr "quitado"

msgid "bar"
msgid_plural "bars"
msgstr[0] "una"
msgstr[1] "dos"
msgstr[2] "muchas"
"""


def assert_same_as_compiled(source):
    parsed, compiled = pofile.read_po(io.StringIO(source)), io.BytesIO()
    mofile.write_mo(compiled, parsed)
    theirs, ours = gettext.GNUTranslations(io.BytesIO(compiled.getvalue())), Catalogue(source)
    for message in filter(lambda message: message.id, parsed):
        if message.pluralizable:
            for count in (0, 1, 2, 7):
                assert ours.ngettext(*message.id, count) == theirs.ngettext(*message.id, count)
        elif message.context:
            assert ours.pgettext(message.context, message.id) == theirs.pgettext(message.context, message.id)
        else:
            assert ours.gettext(message.id) == theirs.gettext(message.id)
    return ours


def test_the_spanish_catalogue():
    assert assert_same_as_compiled(catalogue_file("es").read_text(encoding="utf-8")).gettext("beam") == "viga"


def test_escapes_contexts_plurals_and_entries_that_do_not_count():
    ours = assert_same_as_compiled(AWKWARD)
    assert [ours.gettext(each) for each in ("unconfirmed", "gone", "")] == ["unconfirmed", "gone", ""]
    assert ours.ngettext("bar", "bars", 7) == "muchas"
