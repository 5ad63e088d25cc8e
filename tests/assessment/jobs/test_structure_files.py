"""A structure with its tests, as a file, in a portfolio and by zones."""

import pytest

from assessment import assess


@pytest.fixture
def stock(cases, tmp_path):
    """The corner block's ground storey under its static loads, with weak cores from column B2."""
    text = (cases / "space" / "corner-block.toml").read_text(encoding="utf-8").partition("[earthquake]")[0]
    lines = [line for line in text.splitlines() if "levels = 3" not in line and "seismic" not in line]
    text = "\n".join(lines).replace("[3.8, 6.7, 9.6]", "[3.8]")
    text = text.replace("Ec_mpa = 30000", 'Ec_mpa = 30000, tests = { file = "cores.csv" }')
    folder = tmp_path / "stock"
    folder.mkdir()
    (folder / "block.toml").write_text(
        f'{text}\n[zones]\nweak = ["B2.1"]\nsound = ["C2.1"]\n', encoding="utf-8"
    )
    rows = [
        f"{zone},{mean + step}" for zone, mean in (("weak", 12), ("sound", 32)) for step in (-1, 0, 0.5, 1)
    ]
    (folder / "cores.csv").write_text("\n".join(["zone,fc_mpa", *rows]), encoding="utf-8")
    return folder


def test_a_zone_gives_its_members_their_own_concrete(stock):
    checks = assess(stock / "block.toml", last_phase=1, options=False).verification.checks
    weak, sound = (
        max(check.phase1.utilisation for check in checks if (check.member, check.mode) == (member, "bending"))
        for member in ("B2.1", "C2.1")
    )
    # They have one section and nearly one load, in concrete of 12 and of 32 MPa.
    assert weak > 1.7 * sound


def test_a_portfolio_ranks_it_as_it_is_assessed_alone(fiable, stock, tmp_path):
    run = fiable(
        "portfolio", stock, "--out", tmp_path / "ranking", "--workers", 1, "--last-phase", 1, "--json"
    )
    (row,) = run.json["buildings"]
    alone = assess(stock / "block.toml", last_phase=1, options=False)
    assert (row["verdict"], row["members"]) == (alone.verdict, 30)
