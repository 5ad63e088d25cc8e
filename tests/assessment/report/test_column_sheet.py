"""The worked check of a column that is slender both ways."""

from assessment import assess, write_report


def test_it_gives_both_buckling_lengths_and_says_why_symbols_repeat(one_member, tmp_path):
    forces = {"floor": {"N_kn": -700, "M_knm": 50, "M_lateral_knm": 15}}
    lengths = {"buckling_length_m": 3, "buckling_length_lateral_m": 6}
    column = {"id": "C", "kind": "column", "section": "main", "forces": forces} | lengths
    result = assess(one_member(forces, members=[column]), last_phase=1, options=False)
    write_report(result, tmp_path, language="en")
    page = " ".join((tmp_path / "report.html").read_text(encoding="utf-8").split())
    assert "buckling length 3.00 m; lateral buckling length 6.00 m" in page
    assert "A symbol that is repeated" in page
