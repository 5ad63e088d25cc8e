"""With `--lang es`, no verb prints English, a name from the code or a decimal point."""

import re
import shutil

import pytest
import typer

from assessment import example_path
from assessment.cli import _application
from assessment.cli.spelling import as_printed
from tests.spanish import foreign

VERBS = sorted(typer.main.get_command(_application()).commands)
FRAME = """
format = 1
name = "Nave"
[materials]
H = { kind = "concrete", fck_mpa = 25 }
A = { kind = "rebar", fyk_mpa = 400 }
C = { kind = "cfrp", ffk_mpa = 2950, Ef_mpa = 165000 }
[actions]
G = { kind = "permanent" }
[sections.S]
b_mm = 300
h_mm = 500
concrete = "H"
steel = "A"
bars = [{ area_mm2 = 600, depth_mm = 50 }, { area_mm2 = 600, depth_mm = 450 }]
[[members]]
id = "V1"
kind = "beam"
section = "S"
forces = { G = { M_knm = 75 } }
[[retrofit]]
kind = "cfrp"
members = "V1"
cfrp = "C"
face = "bottom"
width_mm = 50
thickness_mm = 1.2
"""
PROBLEM = """
format = 1
[variables]
R = {{ distribution = "normal", mean = 10, {scatter} }}
S = {{ distribution = "gumbel", mean = 5, std = 1 }}
[limit_state]
g = "{g}"
"""


@pytest.fixture
def spanish(fiable, tmp_path, monkeypatch):
    """Run a verb in Spanish in an empty folder, and require that all it prints is Spanish."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, allowed=()):
        ran = fiable(*arguments, "--lang", "es")
        assert ran.status == status, ran.err
        assert ran.out or ran.err
        assert foreign(ran.out + ran.err, allowed) == []
        return ran

    return run


def problem(folder, g="R - S", scatter="std = 1"):
    (folder / "p.toml").write_text(PROBLEM.format(g=g, scatter=scatter))
    return folder / "p.toml"


def test_the_language_comes_from_the_flag_or_else_the_environment(fiable, monkeypatch):
    assert fiable("target").out.startswith("Required: beta = 3.80")
    for line in (["--lang", "es", "target"], ["target", "--lang=es"]):
        assert fiable(*line).out.startswith("Requerido: β = 3,80")
    monkeypatch.setenv("FIABLE_LANG", "es_ES.UTF-8")
    assert fiable("target").out.startswith("Requerido")
    assert fiable("target", "--lang", "en").out.startswith("Required")
    monkeypatch.setenv("FIABLE_LANG", "fr")
    assert (fiable("target").status, fiable("target", "--lang", "en").status) == (2, 0)


def test_json_is_the_same_in_every_language(fiable, cases, tmp_path):
    for line in (["target"], ["strength", cases / "cores.csv"], ["analyse", problem(tmp_path), "--cov", 0.2]):
        assert fiable(*line, "--json", "--lang", "es").out == fiable(*line, "--json").out


def test_help(spanish):
    assert "Órdenes:" in spanish("--help", allowed=VERBS).out
    for verb in VERBS:
        assert (
            "--lang" in spanish(verb, "--help", allowed=["building", "problem", "calibration", "models"]).out
        )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check", "falta ARCHIVO"),
        ("chek", "no existe la orden 'chek'"),
        ("check a.toml --jsn", "no existe la opción --jsn"),
        ("check a.toml b.toml", "sobran argumentos: b.toml"),
        ("check a.toml --json=1", "--json no lleva valor"),
        ("size a.toml --last-phase 4", "--last-phase: debe"),
        ("size a.toml --seed x", "--seed: debe ser un número entero"),
        ("analyse a.toml --cov x", "--cov: debe ser un número"),
        ("pushover a.toml --hinges x", "--hinges: debe ser uno de 'asce41'"),
        ("check a.toml", "a.toml: el archivo no existe"),
        ("target --pf 2", "debe estar entre 0 y 1"),
        ("target --people -1", "debe ser un número positivo"),
        ("portfolio nada", "no es una carpeta"),
    ],
)
def test_a_wrong_command_line(spanish, line, message):
    assert message in spanish(*line.split(), status=2, allowed=VERBS).err


def test_a_reliability_problem_and_its_errors(spanish, tmp_path):
    for method in ("auto", "sorm", "fosm", "line"):
        spanish("analyse", problem(tmp_path), "--method", method, "--cov", "0,2")
    assert (
        "Sin resultado" in spanish("analyse", problem(tmp_path, "R*R + 1"), "--method", "form", status=3).out
    )
    for g, scatter in (("R - T", "std = 1"), ("R - (S", "std = 1"), ("R - S", "std = 1, cov = 0.1")):
        spanish("analyse", problem(tmp_path, g, scatter), status=2, allowed=["limit_state"])


def test_the_verbs_of_one_member(spanish, cases, tmp_path):
    (tmp_path / "obra").mkdir()
    (file := tmp_path / "obra" / "nave.toml").write_text(FRAME)
    spanish("check", file)
    spanish("view", file)
    assert "dimensionado" in spanish("size", file, "--last-phase", 1).out
    (tmp_path / "obra" / "mal.toml").write_text("format = 1\nname = 3\n[sections]\n")
    spanish("portfolio", "obra", "--last-phase", 1, "--workers", 1, "--out", "lista", allowed=["name"])
    spanish("example", "beam", "viga")
    shutil.copy(cases / "cores.csv", tmp_path)
    spanish("strength", "cores.csv", "--fck", 50, allowed=["fc_mpa", "id"])
    spanish("target", "--people", 100, "--serviceability", 2, 1, 3)


def test_a_calibration(spanish, cases):
    spanish(
        "calibrate",
        cases / "calibration.toml",
        allowed=["RC members in bending under imposed load", "gamma_G", "gamma_Q", "gamma_M"],
    )


def test_the_analyses_of_a_frame(spanish):
    thesis = example_path("thesis")
    spanish("forces", thesis)
    spanish("pushover", thesis)
    spanish("risk", thesis, "--samples", 20)
    spanish("index", example_path("hokyo"), "--members")


def test_detailing_keeps_only_its_clauses_and_keys(fiable):
    out = fiable("detailing", example_path("cirsoc"), "--all", "--lang", "es").out
    assert "cumple" in out
    # Its first columns hold clauses, and its last one the keys of the file.
    assert (
        foreign(
            re.sub(
                r"(?<=  )\d\.[\d.]+|\b(?:detailing|sections)\.\S+|Floor",
                " ",
                out,
            )
        )
        == []
    )


def test_a_console_without_greek_still_reads_in_spanish(fiable, monkeypatch):
    out = fiable("target", "--lang", "es").out
    monkeypatch.setattr("sys.stdout", type("Console", (), {"encoding": "cp850"}))
    assert "beta = 3,80; Pf = 7,23×10^-5" in as_printed(out)
