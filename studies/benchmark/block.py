"""The block in `change-of-use` and one of its frames, with the report: `block=frame` runs only the frame."""

from typing import Any

from command import assessed, row
from generated import CASE, with_one_imposed_action


def measure(*which: str) -> list[dict[str, Any]]:
    (simple, simple_note), (real, note) = map(assessed, (with_one_imposed_action(), CASE / "one-frame.toml"))
    ratio = f"{real.seconds / simple.seconds:.2f} times the row above."
    rows = [
        row(
            "One frame of 45 members, with one imposed action and no snow or wind",
            simple.seconds,
            "",
            simple_note,
        ),
        row("The same with its five variable actions", real.seconds, "under twice that", f"{ratio} {note}"),
    ]
    if which != ("frame",):
        whole, note = assessed(CASE / "building.toml")
        rows.append(row("The whole block, of 250 members", whole.seconds, "about 20 s", note))
    return rows
