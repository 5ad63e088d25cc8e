"""The scanner that the tests of Spanish output rely on."""

from tests.spanish import foreign


def test_the_faults_of_an_earlier_report_are_found():
    found = foreign("Entre 2.2 to 2.5, con theta_R_compression; la viga es inadequate (redistribution).")
    assert found == ["to", "inadequate", "redistribution", "theta_R_compression", "2.2", "2.5"]


def test_clauses_symbols_and_what_is_typed_are_spanish_enough():
    text = "Con `fck_mpa`, f_ck = 22,5 MPa según DB-SE 5.3, tabla C.2 y 6.2.2; use --out en a.toml."
    assert foreign(text) == []
    assert foreign("La viga main beam no cumple.", allowed=["main beam"]) == []
