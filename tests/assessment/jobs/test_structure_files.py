"""A structure with its tests, as a file, in a portfolio and by zones."""

import pytest

from assessment import assess, load_building, parse_building
from assessment.files.toml import read_toml
from assessment.phases import verify


@pytest.fixture
def stock(cases, tmp_path):
    """The corner block's ground storey under its static loads, with weak cores from column B2."""
    text = (cases / "space" / "corner-block.toml").read_text(encoding="utf-8").partition("[earthquake]")[0]
    lines = [line for line in text.splitlines() if "levels = 3" not in line and "seismic" not in line]
    text = "\n".join(lines).replace("[3.8, 6.7, 9.6]", "[3.8]").replace("at_faces = false", "")
    text = text.replace("Ec_mpa = 30000", 'Ec_mpa = 30000, tests = { file = "cores.csv" }')
    text = text.replace("floor = 5.0", "floor = 3.0")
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
    file = stock / "block.toml"
    swapped = read_toml(file) | {"zones": {"weak": ["C2.1"], "sound": ["B2.1"]}}
    weak, sound = (
        max(
            c.phase2.utilisation
            for c in verify(each, last_phase=2).checks
            if (c.member, c.mode) == ("B2.1", "bending")
        )
        for each in (load_building(file), parse_building(swapped, file))
    )
    # The column is nearly centred, so it resists about in proportion to its concrete of 12 or of 32 MPa.
    assert weak > 1.5 * sound


def test_a_portfolio_ranks_it_as_it_is_assessed_alone(fiable, stock, tmp_path):
    run = fiable(
        "portfolio", stock, "--out", tmp_path / "ranking", "--workers", 1, "--last-phase", 1, "--json"
    )
    (row,) = run.json["buildings"]
    alone = assess(stock / "block.toml", last_phase=1, options=False)
    assert (row["verdict"], row["members"]) == (alone.verdict, 11 + 18)
