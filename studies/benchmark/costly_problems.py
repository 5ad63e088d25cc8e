"""Smooth problems of up to ten variables, as plain data that fiable and its peer both read.

Each variable is (family, mean, standard deviation). `pf` is from `analyse` on the expression with
`cov=0.002`: over a million evaluations, and no surrogate.
"""

from typing import NamedTuple


class Costly(NamedTuple):
    variables: dict[str, tuple[str, float, float]]
    g: str
    pf: float
    regions: int = 1


def _normals(count: int) -> dict[str, tuple[str, float, float]]:
    return {f"x{i}": ("normal", 0, 1) for i in range(1, count + 1)}


def _sum(first: int, last: int, term: str = "x{}") -> str:
    return "(" + " + ".join(term.format(i) for i in range(first, last + 1)) + ")"


PROBLEMS = {
    "member": Costly(
        {
            "tR": ("lognormal", 1.03, 0.07),
            "R": ("lognormal", 4.25, 0.425),
            "tE": ("lognormal", 1, 0.1),
            "G": ("normal", 1, 0.1),
            "Q": ("gumbel", 1, 0.26),
        },
        "tR*R - tE*(G + Q)",
        2.182e-04,
    ),
    "rp8, frame": Costly(
        {f"x{i}": ("lognormal", 120, 12) for i in range(1, 5)}
        | {"x5": ("lognormal", 50, 10), "x6": ("lognormal", 40, 8)},
        "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
        7.907e-04,
    ),
    "rp14, shaft": Costly(
        {
            "x1": ("uniform", 75, 2.886751),
            "x2": ("normal", 39, 0.1),
            "x3": ("gumbel", 1500, 350),
            "x4": ("normal", 400, 0.1),
            "x5": ("normal", 250_000, 35_000),
        },
        "x1 - 32/(pi*x2**3)*sqrt(x3**2*x4**2/16 + x5**2)",
        7.755e-04,
    ),
    "rp22, parabola": Costly(_normals(2), "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", 4.201e-03),
    "cubic": Costly({"x1": ("normal", 10, 5), "x2": ("normal", 9.9, 5)}, "x1**3 + x2**3 - 18", 5.705e-03),
    "oscillator": Costly(
        {
            "m": ("normal", 1, 0.05),
            "c1": ("normal", 1, 0.1),
            "c2": ("normal", 0.1, 0.01),
            "r": ("normal", 0.5, 0.05),
            "F": ("normal", 0.6, 0.1),
            "t": ("normal", 1, 0.2),
        },
        "3*r - abs(2*F/(c1 + c2)*sin(sqrt((c1 + c2)/m)*t/2))",
        9.145e-06,
    ),
    "truss": Costly(
        {"E1": ("lognormal", 210, 21), "E2": ("lognormal", 210, 21)}
        | {"A1": ("lognormal", 2, 0.2), "A2": ("lognormal", 1, 0.1)}
        | {f"P{i}": ("gumbel", 50, 7.5) for i in range(1, 7)},
        "130 - (36*(P1 + P6) + 100*(P2 + P5) + 140*(P3 + P4))/(E1*A1) "
        "- 2.828*(P1 + P6 + 3*(P2 + P5) + 5*(P3 + P4))/(E2*A2)",
        2.327e-04,
    ),
    "paraboloid": Costly(_normals(10), f"4.3 - x1 - 0.05*{_sum(2, 10, 'x{}**2')}", 9.095e-05),
    "two design points": Costly(_normals(2), "3 - x2 - 0.25*x1**2", 6.691e-03, 2),
    "rp75, hyperbola": Costly(_normals(2), "3 - x1*x2", 9.811e-03, 2),
    "four branches": Costly(
        _normals(2),
        "min(3 + 0.1*(x1 - x2)**2 - (x1 + x2)/sqrt(2), 3 + 0.1*(x1 - x2)**2 + (x1 + x2)/sqrt(2), "
        "x1 - x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))",
        2.224e-03,
        4,
    ),
    "either sense": Costly(_normals(6), f"14 - {_sum(1, 6)}**2/6", 1.829e-04, 2),
    "three mechanisms": Costly(
        {f"M{i}": ("lognormal", 160, 16) for i in range(1, 6)}
        | {"H": ("gumbel", 50, 12), "V": ("gumbel", 50, 12)},
        "min(M1 + M2 + M4 + M5 - 5*H, M2 + 2*M3 + M4 - 5*V, M1 + 2*M3 + 2*M4 + M5 - 5*H - 5*V)",
        5.198e-04,
        3,
    ),
}
