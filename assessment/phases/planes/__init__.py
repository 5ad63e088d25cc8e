"""FORM on the tangent planes of a resistance.

The forces are linear in the actions, and a resistance is nearly flat around a design point. So a section is
solved only to take a plane, and the design point of any station, case or strict design on that plane costs a
few microseconds. Against a plane, the case with the least β is found one action at a time.

- `space`: a limit state in tables, and its tangent planes.
- `ways`, `boxes` and `seeds`: a plane for each way of failing, and the first ones of a check.
- `problems`: some rows of a limit state, and FORM on planes for them.
- `descent`: new tangents, until a design point is that of the real resistance.
- `layout`, `differences`, `kernel` and `rounds`: the compiled part of them all.

`survey`, `candidates`, `choice` and `rivals`, beside this package, decide which rows are solved.
"""
