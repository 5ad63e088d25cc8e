"""Does any frame that passes only by redistribution collapse below its design load in OpenSees?"""

import argparse
import csv
import sys
import time
from collections.abc import Iterator
from itertools import count, islice

import numpy as np
from frames import at_its_limit, draw
from pushdown import push_down

from assessment.building import Building


def strengths(building: Building, seed: int) -> dict[str, float]:
    """In every other frame, the bars of each section have 1 or 1.3 times their design strength, at random."""
    factors = np.random.default_rng(seed).choice([1.0, 1.3], len(building.sections)) ** (seed % 2)
    found = dict(zip(building.sections, factors.tolist(), strict=True))
    if not building.frames[0].columns:
        # The same bars pass over a support that has no column.
        ends, starts = ([name for name in found if name.endswith(each)] for each in ("end", "start"))
        found |= {start: found[end] for end, start in zip(ends, starts[1:], strict=False)}
    return found


def results(first: int) -> Iterator[dict[str, object]]:
    for seed in count(first):
        if (verification := at_its_limit(draw(seed))) is None:
            continue
        building, (model,) = verification.basis.building, verification._redistributed
        hinges, points = model.attempt.states, model.attempt.work.points
        pushed = push_down(building, strengths(building, seed))
        yield {
            "seed": seed,
            "kind": building.name.split()[0],
            "class": building.materials["steel"].ductility_class,
            "wind": "wind" in building.actions,
            "at_faces": building.frames[0].at_faces,
            "uneven_steel": bool(seed % 2),
            "elastic_utilisation": round(max(each.phase1.utilisation for each in model.attempt.elastic), 3),
            "hinges": len(hinges),
            "column_hinges": sum(bool(points.is_column[hinge.point]) for hinge in hinges),
            "rules": " ".join(sorted({hinge.terms.rule for hinge in hinges})),
            "rotation": round(max(hinge.utilisation for hinge in hinges), 3),
            "strain_ratio": round(pushed.strain_ratio, 3),
            "collapse_factor": round(pushed.factor, 3),
            "cause": pushed.cause,
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=200, help="how many frames")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options, writer, factors = parser.parse_args(), None, []
    for row in islice(results(options.first), options.count):
        if writer is None:
            writer = csv.DictWriter(sys.stdout, list(row), lineterminator="\n")
            writer.writeheader()
        writer.writerow(row)
        sys.stdout.flush()
        factors.append(row["collapse_factor"])
    summary = f"least {min(factors)}, median {np.median(factors)}, in {time.process_time():.0f} s"
    print(f"{sum(factor < 1 for factor in factors)} of {len(factors)} fail: {summary}", file=sys.stderr)


if __name__ == "__main__":
    main()
