import pytest

from assessment import parse_building
from assessment.files.toml import read_toml


@pytest.fixture(scope="session")
def two_spans(cases):
    """The reference beam `ductile`: two spans of 6 m, 25% short over the support.

    `scale` multiplies its loads, and `edit` changes the tables of its file.
    """

    def build(scale=1.0, steel="B", edit=None):
        tables = read_toml(cases / "redistribution" / "ductile.toml")
        tables["materials"]["steel"]["ductility_class"] = steel
        for load in tables["frames"][0]["loads"]:
            load["q_kn_m"] *= scale
        if edit is not None:
            edit(tables)
        return parse_building(tables)

    return build


@pytest.fixture(scope="session")
def on_columns(two_spans):
    """The same beam on three columns, 300 mm wide, with a brace unless `supports` says otherwise."""

    def build(scale, h_mm, area_mm2, b_mm=300, more=None, **frame):
        def edit(tables):
            bars = [{"area_mm2": area_mm2, "depth_mm": depth} for depth in (40, h_mm - 40)]
            tables["sections"]["column"] = tables["sections"]["beam"] | {
                "b_mm": b_mm,
                "h_mm": h_mm,
                "bars": bars,
            }
            braced = {"columns": [{"section": "column"}], "supports": [{"kind": "brace", "lines": "A"}]}
            tables["frames"][0] |= braced | frame
            if more is not None:
                more(tables)

        return two_spans(scale, edit=edit)

    return build
