"""A result as a table, for pandas and for notebooks."""

import html
import math
from collections.abc import Mapping, Sequence
from typing import Any

_MOST_ROWS = 30


def as_frame(result: Mapping[str, Any]) -> Any:
    """`result` is a result's `to_dict()`. What it lacks is NaN."""
    import pandas

    row = {key: result[key] for key in ("method", "engine")} | {"status": str(result["status"])}
    row |= {key: math.nan if result[key] is None else result[key] for key in ("pf", "beta", "cov")}
    for key in ("pf", "beta"):
        row[f"{key}_low"], row[f"{key}_high"] = result[f"{key}_interval"] or (math.nan, math.nan)
    row["evaluations"] = result["evaluations"]
    for key, title in (("alpha", "alpha"), ("design_point", "design_value")):
        row |= {f"{title}[{name}]": value for name, value in (result[key] or {}).items()}
    return pandas.DataFrame([row])


def failures_frame(failures: Any) -> Any:
    import pandas

    if failures is None or not failures.weights.sum() > 0:
        return pandas.DataFrame({"weight": []})
    title = "weight"
    while title in failures.values:
        title += "_"
    return pandas.DataFrame(failures.values | {title: failures.weights / failures.weights.sum()})


def as_html(result: Mapping[str, Any]) -> str:
    """The status comes first, and the warnings follow the numbers that they concern."""
    rows = [("Status", str(result["status"]))]
    for title, key, style in (("Pf", "pf", ".4g"), ("β", "beta", ".3f")):
        text = "none" if math.isnan(result[key]) else format(result[key], style)
        if interval := result[f"{key}_interval"]:
            text += f" (95%: {interval[0]:{style}} to {interval[1]:{style}})"
        rows.append((title, text))
    rows += [
        ("Method", f"{result['method']} ({result['engine']})"),
        ("Evaluations", f"{result['evaluations']:,}"),
    ]
    rows += [("Warning", warning) for warning in result["warnings"]]
    page = _table((), rows)
    if alpha := result["alpha"]:
        names = sorted(alpha, key=lambda name: -abs(alpha[name]))[:_MOST_ROWS]
        cells = [(name, f"{alpha[name]:+z.3f}", f"{result['design_point'][name]:.5g}") for name in names]
        page += _table(("Variable", "α", "Design value"), cells)
    steps = "".join(f"<li>{html.escape(step)}</li>" for step in result["steps"])
    return f"{page}<details><summary>Steps</summary><ol>{steps}</ol></details>"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        inside = "".join(f'<{tag} style="text-align: left">{html.escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{inside}</tr>" if cells else ""

    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows)}</table>"
