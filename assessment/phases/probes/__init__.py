"""Where to start FORM, so that it finds every way in which a section can fail.

FORM finds the design point nearest its start. But a check has many stations and cases (its rows), and one row
may fail in several ways: a column by crushing or, with its loads low, in tension; a beam by a reversal, or by
a very weak concrete that few cores cannot rule out. FORM from every start on every row would be too slow.

A probe is a trial point in standard space, aimed at one such way and set a little beyond the β found so far.
It costs one evaluation of g. Where g > 0 at a probe, that way is taken to lie further out. Where a probe
fails, `search` starts FORM again towards it, unless the design point in hand explains the failure.

- `rows`: the station and case on which the first search starts.
- `drivers`: which way each variable of the actions must move to raise a force, and the first search's aim.
- `directions`: the ways to fail that are probed.
- `trials`: puts each probe on its rows, and returns those that fail.
- `arcs`: looks close beside a design point, where shear may have a second one.

The constants of this package are tuned values: none is derived, or taken from a standard. They choose where
to look, and enter no β. But a poor one can hide a design point, which overstates β. Each says what it stands
for, beside the α of the worked example in docs/method.md where that gives a scale. After changing one, run
tests/assessment/phases/test_against_direct_methods.py and studies/yardstick, which search in other ways.
"""

from assessment.phases.probes.drivers import STRENGTH_SCATTER, aims
from assessment.phases.probes.rows import usual_point, usual_rows, worst_rows
from assessment.phases.probes.trials import probe_failures, probe_rows
