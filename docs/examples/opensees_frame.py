"""The β of a reinforced-concrete portal frame in OpenSeesPy. Its sizes and loads are illustrative.

Run it with `python opensees_frame.py`, after `pip install openseespy`. Units are kN and m.
"""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import openseespy.opensees as ops

from reliability import Problem, analyse
from reliability.distributions import Gumbel, Lognormal, Normal

HEIGHT, SPAN, DRIFT = 3.5, 6.0, 0.02


def build(fc: float, fy: float, cover: float) -> None:
    """Fibre sections of 0.35 m by 0.45 m with four bars of 20 mm a face, and P–Δ in the columns."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, place in enumerate([(0, 0), (SPAN, 0), (0, HEIGHT), (SPAN, HEIGHT)], start=1):
        ops.node(tag, *map(float, place))
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 1, 1, 1)
    ops.uniaxialMaterial("Concrete01", 1, -1e3 * fc, -0.002, -850 * fc, -0.006)
    ops.uniaxialMaterial("Steel01", 2, 1e3 * fy, 2e8, 0.01)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 20, 1, -0.225, -0.175, 0.225, 0.175)
    for depth in (cover - 0.225, 0.225 - cover):
        ops.layer("straight", 2, 4, 314e-6, depth, -0.13, depth, 0.13)
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.geomTransf("PDelta", 1)
    ops.geomTransf("Linear", 2)
    for tag, (start, end, transform) in enumerate([(1, 3, 1), (2, 4, 1), (3, 4, 2)], start=1):
        ops.element("forceBeamColumn", tag, start, end, transform, 1)


def resistance(fc: float, fy: float, cover: float, G: float) -> float:
    """The largest lateral load up to a drift of 2%, under the load G on each column."""
    build(fc, fy, cover)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 0.0, -G, 0.0)
    ops.load(4, 0.0, -G, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.25)
    ops.analysis("Static")
    if ops.analyze(4):
        raise RuntimeError("no equilibrium under gravity")
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(3, 1.0, 0.0, 0.0)
    ops.integrator("DisplacementControl", 3, 1, DRIFT * HEIGHT / 40)
    loads = []
    while len(loads) < 40 and not ops.analyze(1):
        loads.append(ops.getLoadFactor(2))
    if len(loads) < 10:
        raise RuntimeError("the push stopped before the bars could yield")
    return max(loads)


def margin(theta: float, fc: float, fy: float, cover: float, G: float, W: float) -> float:
    return theta * resistance(fc, fy, cover, G) - W


frame = Problem(
    {
        "theta": Lognormal(1.0, cov=0.08),
        "fc": Lognormal(28, cov=0.15),
        "fy": Lognormal(450, cov=0.06),
        "cover": Normal(0.05, 0.008),
        "G": Normal(500, cov=0.1),
        "W": Gumbel(110, cov=0.25),
    },
    margin,
    vectorised=False,
)

if __name__ == "__main__":
    # OpenSees holds one model for a whole process, so the workers are processes and not threads.
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        options = {"executor": pool, "batch": 2, "store": "frame.jsonl", "cov": 0.05}
        for method, budget in (("surrogate", 250), ("auto", 1000), ("line", 1000)):
            result = analyse(frame, method, max_evaluations=budget, **options)
            low, high = result.beta_interval
            print(f"{method:10}{result.status}  beta {result.beta:.3f} ({low:.3f} to {high:.3f})", end="")
            print(f"  {result.evaluations} calls", *result.warnings, sep="\n    ")
    print({name: round(alpha, 2) for name, alpha in result.alpha.items()})
