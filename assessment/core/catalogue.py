"""A gettext catalogue, read straight from its source file, so that no compiled copy can fall behind it.

Babel writes the file, but takes ten times as long to read it, which every run in Spanish would wait for.
"""

import gettext
import json
import re

_STRINGS = r'((?:".*"\n)+)'
_ENTRY = re.compile(
    rf"^(#,.*\bfuzzy\b.*\n(?:#.*\n)*)?(?:msgctxt {_STRINGS})?msgid {_STRINGS}"
    r'(?:msgid_plural (?:".*"\n)+)?((?:msgstr\S* (?:".*"\n)+)+)',
    re.MULTILINE,
)
_FORM = re.compile(rf"msgstr\S* {_STRINGS}")
_PLURAL_RULE = re.compile(r"\bplural=([^;\n]+)")


class Catalogue(gettext.NullTranslations):
    """As with a compiled catalogue, a sentence whose translation is empty or fuzzy stays in English."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self._entries = {
            (_unquoted(context), _unquoted(english)): forms
            for fuzzy, context, english, forms in _ENTRY.findall(source + "\n")
            if not fuzzy or not _unquoted(english)
        }
        self._forms: dict[tuple[str, str], list[str]] = {}
        rule = _PLURAL_RULE.search(self._translated("", "", 0))
        self._form_for = gettext.c2py(rule[1] if rule else "n != 1")

    def gettext(self, message: str) -> str:
        return self.pgettext("", message)

    def pgettext(self, context: str, message: str) -> str:
        # The entry of the empty sentence is the file's header.
        return message and (self._translated(context, message, 0) or message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self._translated("", msgid1, self._form_for(n)) or super().ngettext(msgid1, msgid2, n)

    def _translated(self, context: str, english: str, form: int) -> str:
        if (key := (context, english)) not in self._forms:
            self._forms[key] = list(map(_unquoted, _FORM.findall(self._entries.get(key, ""))))
        forms = self._forms[key]
        return forms[form] if form < len(forms) else ""


def _unquoted(lines: str) -> str:
    """One string from its quoted lines. Their escapes are also those of JSON."""
    joined = lines[:-1].replace('"\n"', "")
    return json.loads(joined, strict=False) if "\\" in joined else joined[1:-1]
