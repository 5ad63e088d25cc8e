"""Numbers as each language writes them."""

import math
import re
from numbers import Real

from assessment.core.languages import LANGUAGES, Language

NO_VALUE = "—"
_EXPONENT = re.compile(r"e([+-]\d+)$")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NEGATIVE_ZERO = re.compile(r"^-(?=[0.,]*%?$)")
_SEPARATORS = {
    language: str.maketrans({"-": "−", ".": its.decimal, ",": its.thousands, "%": its.percent})
    for language, its in LANGUAGES.items()
}


def digits(value: float | None, spec: str, language: Language) -> str:
    """`value` by a Python format spec, with a true minus sign and 1.2×10⁻⁵ for an exponent."""
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    written = _NEGATIVE_ZERO.sub("", format(value, spec or ("d" if isinstance(value, int) else "g")))
    written = _EXPONENT.sub(lambda power: "×10" + str(int(power[1])).translate(_SUPERSCRIPTS), written)
    return written.translate(_SEPARATORS[language])


def keyboard_digits(value: float | None, spec: str, language: Language) -> str:
    """As `digits`, but with the minus sign and the exponent that a keyboard has: -1.2e-05."""
    if not isinstance(value, Real):
        return str(value)
    return format(value, spec).translate(_SEPARATORS[language]).replace("−", "-")
