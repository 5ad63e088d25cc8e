"""FORM on the tangent planes of a resistance.

The forces are linear in the actions, and a resistance is nearly flat around a design point. So a section is
solved only to take a plane, and the design point of any station, case or strict design on that plane costs
about a microsecond. Against a plane, the case with the least β is also found one action at a time.

- `layout` and `kernel`: the compiled FORM on planes.
- `problems`: the rows of a limit state in that form, and their tangents.
- `ways`: the planes with which each station starts, one for each way of failing.
- `descent`: new tangents until a design point is that of the real resistance.
"""
