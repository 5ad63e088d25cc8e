"""How many regular buildings, designed in three dimensions to 0.9, are adequate with no doubt?"""

import argparse

from structures import design, draw

from assessment import assess


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=30, help="how many buildings")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--half-spans", action="store_true", help="design beams for half of each joist span")
    options = parser.parse_args()
    passed = 0
    for seed in range(options.first, options.first + options.count):
        plan = draw(seed)
        building = design(plan, by_half_spans=options.half_spans)
        result = assess(building, options=False)
        passed += result.verdict == "adequate" and not result.doubts
        worst = max(check.phase1.utilisation for check in result.verification.checks)
        print(
            f"{seed:3} {len(building.listed_members()):4} members, {plan.frame.weather:4}, "
            f"a_b {plan.frame.ab_g:5}, utilisation {worst:.2f}: {result.verdict}",
            *(doubt.id for doubt in result.doubts),
            "" if result.verdict == "adequate" else result.reasons,
            flush=True,
        )
    print(f"Adequate with no doubt: {passed} of {options.count}")


if __name__ == "__main__":
    main()
