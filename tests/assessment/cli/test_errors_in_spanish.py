"""A bad file's error holds no English in a run in Spanish."""

import errno
import pickle
import re
import tomllib

import pytest

from assessment.core.errors import ClusterError, InputError, words_of
from assessment.core.extraction import read_catalogue
from assessment.core.wording import phrase, tr
from assessment.files.syntax import explained

BEAM = """format = 1
name = "Viga"
[materials.ha]
kind = "concrete"
fck_mpa = 25
[materials.b400]
kind = "rebar"
fyk_mpa = 400
[actions.pp]
kind = "self-weight"
[sections.v30]
b_mm = 300
h_mm = 500
concrete = "ha"
steel = "b400"
bars = [{ bars = "4Ø16", depth_mm = 450 }]
[[members]]
id = "V1"
section = "v30"
forces.pp = { M_knm = 50 }
"""
END = "forces.pp = { M_knm = 50 }\n"
FRAME = END + '[[frames]]\nname = "P"\nlines_m = { A = 0, B = 5 }\nlevels_m = [3]\n'
COLUMNS = 'columns = [{ section = "v30" }]\n'
STRUCTURE = END + "[structure]\nx_m = { A = 0, B = 5 }\ny_m = { 1 = 0, 2 = 5 }\nlevels_m = [3]\n" + COLUMNS
CORES = ("fck_mpa = 25", 'fck_mpa = 25\ntests = "tabla.csv"')
FORCES = (END, '[tables]\nforces = "tabla.csv"\n')
HEADINGS = "barra;hipótesis;x (m);N (kN);V (kN);M (kNm)\n"

# What to replace in `BEAM`, the table beside it, and some words of the error.
SLIPS = [
    (("format = 1", ""), "", "empiece el archivo con `format = 1`"),
    (("b_mm = 300", "b_mm = 30,5"), "", "(línea 12, columna 10)\n  b_mm = 30,5\n  Sugerencia: escriba los"),
    (('"Viga"', "Viga"), "", "los textos van entre comillas"),
    (('"Viga"', '"Viga'), "", "carácter no admitido"),
    (("[actions.pp]", "[materials.ha]"), "", "la tabla materials.ha se declara dos veces"),
    ((END, "forces.pp = [1"), "", "cierra la lista (al final del archivo)"),
    (('name = "Viga"', ""), "", "name: falta este dato"),
    (("h_mm", "h_cm"), "", "'h_mm' se da en mm, no en cm: multiplique el valor por 10"),
    (("fck_mpa", "fck"), "", "¿quería decir 'fck_mpa'? Se da en MPa"),
    (("b_mm = 300", "ancho = 300"), "", "clave desconocida; nombres conocidos: "),
    (("b_mm = 300", "b_mm = 0.3"), "", "0,3 queda fuera del intervalo verosímil, de 50 a 20000 mm"),
    (("b_mm = 300", "b_mm = -300"), "", "debe ser positivo, no -300"),
    (("b_mm = 300\nh_mm = 500", 'b_mm = "300"\nh_mm = true'), "", "además, sections.v30.h_mm: debe ser un"),
    (("b_mm = 300", "b_mm = nan"), "", "debe ser un número finito"),
    (('"self-weight"', '"peso"'), "", "'accidental' o 'seismic', no 'peso'"),
    (('kind = "rebar"', 'kind = "acero"'), "", "es 'acero', y debe ser uno de estos valores"),
    (('kind = "rebar"', ""), "", "falta la clave 'kind'"),
    (('"V1"', '""'), "", "debe tener al menos 1 carácter"),
    (("fck_mpa = 25", 'grade = "HX-25"'), "", "como HA-25, H-175 o C25/30"),
    (("4Ø16", "Ø16/20"), "", "aquí no se lee una separación"),
    (("depth_mm = 450", "depth_mm = 550"), "", "la capa 1 de `bars` queda fuera de la sección"),
    (('section = "v30"', 'section = "v40"'), "", "no hay sección con el nombre 'v40'"),
    (('"self-weight"', '"imposed"'), "", "una sobrecarga de uso necesita `category`"),
    ((END, END + "[evaluation]\nremaining_life_years = 2050"), "", "de 1 a 200 años"),
    ((END, FRAME + COLUMNS + 'loads = [{ action = "pp", q_kn_m = 5 }]'), "", "no hay viga en el pórtico"),
    ((END, FRAME + 'beams = [{ section = "v30" }]'), "", "es un mecanismo: nada impide al nudo"),
    ((END, STRUCTURE + "beams = [{ levels = 1 }]"), "", "no selecciona ninguna viga; para definir"),
    (
        (END, STRUCTURE + 'floors = [{ span = "x", loads_kn_m2 = { pp = 5 } }]'),
        "",
        "no tiene apoyo en ninguno",
    ),
    (("fck_mpa = 25", "tests = [250, 260, 270]"), "", "los resultados rondan los 260 MPa"),
    (("fck_mpa = 25", 'tests = "otra.csv"'), "", "otra.csv: el archivo no existe"),
    (
        CORES,
        "testigo;fc (MPa)\nT1;21,5\nT2;roto\nT3;23\n",
        "fila 3, 'fc (MPa)': 'roto' no es un número; escriba",
    ),
    (CORES, "21,5;22\n23;24,5\n25;22\n", "columna 1 y columna 2 podrían ser la resistencia"),
    (CORES, "%PDF-1.7", "no es un texto ni una hoja de cálculo"),
    (CORES, "PK\x03\x04 roto", "no es una hoja de cálculo que se pueda leer"),
    (FORCES, HEADINGS + "V1;pp;0;0;0;#¡REF!\n", "fila 2, 'M (kNm)': contiene el error #¡REF!"),
    (FORCES, HEADINGS + "V2;pp;0;0;0;5\n", "no tiene ninguna fila en la tabla de esfuerzos"),
    (FORCES, "$ PROGRAM INFORMATION\n", "Para exportar desde ETABS o SAP2000"),
]
COMMON_ENGLISH = {
    *("the", "is", "are", "be", "it", "its", "of", "in", "on", "at", "to", "and", "or", "not", "with", "for"),
    *("should", "must", "give", "needs", "has no", "row", "column", "line", "sheet", "file", "missing"),
}


def english_in(message):
    """Common English words, outside whatever is quoted as it must be typed, and outside lists of keys."""
    prose = re.sub(
        r"""`.*?`|'.*?'|".*?"|\{\w*?(:.*?)?\}|\S*[_./\[-]\w\S*|conocidos: .*|in situ""", " ", message
    )
    return [word for word in COMMON_ENGLISH if re.search(rf"\b{word}\b", prose)]


@pytest.mark.parametrize(("change", "table", "words"), SLIPS, ids=range(len(SLIPS)))
def test_a_bad_file_is_refused_in_spanish(fiable, tmp_path, change, table, words):
    file = tmp_path / "viga.toml"
    file.write_text(BEAM.replace(*change), encoding="utf-8")
    (tmp_path / "tabla.csv").write_text(table, encoding="utf-8")
    spanish = fiable("check", file, "--lang", "es")
    message = spanish.err.replace(str(tmp_path), "")
    assert spanish.status == 2
    assert words in message
    assert english_in(message) == []


def test_no_translation_holds_english():
    assert english_in("row 3, 'fc': is empty") != []
    translations = [message.string for message in read_catalogue("es") if message.id]
    forms = [form for each in translations for form in ([each] if isinstance(each, str) else each)]
    assert [form for form in forms if english_in(form)] == []


def test_a_warning_is_in_spanish_too(fiable, tmp_path):
    file = tmp_path / "viga.toml"
    file.write_text(BEAM.replace("fck_mpa = 25", "fck_mpa = 25\ntests = [22,5, 24, 23]"), encoding="utf-8")
    assert "línea 6: 22,5 se lee como dos números" in fiable("check", file, "--lang", "es").err


def test_an_error_keeps_both_languages_on_its_way_from_a_worker():
    cause = phrase("must be positive, not {value:g}", value=-1.5e-6)
    error = pickle.loads(pickle.dumps(InputError(cause, phrase("row {n}", n=3)).in_file("{a}~b.csv")))
    assert (error.cause, error.place) == ("must be positive, not -1.5e-06", "row 3")
    assert str(error) == words_of(error).en == "{a}~b.csv: row 3: must be positive, not -1.5e-06"
    assert words_of(error).es == "{a}~b.csv: fila 3: debe ser positivo, no -1,5e-06"
    lost = pickle.loads(pickle.dumps(ClusterError(tr("no such file"))))
    assert (lost.args, words_of(lost).es) == (("no such file",), "el archivo no existe")


def test_the_operating_systems_reasons_are_translated():
    assert words_of(OSError(errno.ENOSPC, "No space left on device")).es == "No queda espacio en el disco"
    assert words_of(OSError(None, "a rare fault")).es == "a rare fault"


@pytest.mark.parametrize(
    "text",
    [
        *("?", "a", "a =", "a = 1 2", "a = 1\na = 2", "a.? = 1", "[a", "[[a]", "[a]\n[a]", "a = [1 2]"),
        *("a = {b = 1 c = 2}", "a = {b = 1, b = 2}", "a = {}\na.b = 1", "[a.b]\n[a]\nb.c = 1", "a = 'b"),
        *('a = "b', r'a = "\q"', r'a = "\uZZZZ"', r'a = "\uD800"', "a = 'b\x01'", "a = 2021-02-30"),
    ],
)
def test_each_complaint_of_the_toml_parser_is_known(text):
    """A later Python may reword one, which would then be reported without its cause."""
    with pytest.raises(tomllib.TOMLDecodeError) as caught:
        tomllib.loads(text)
    assert not explained(str(caught.value), text).en.startswith("It cannot be read")
