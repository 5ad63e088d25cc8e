"""FORM on the tangent planes of a resistance.

The forces are linear in the actions, and a resistance is nearly flat around a design point. So a section is
solved only to take a plane, and the design point of any station, case or strict design on that plane costs a
few microseconds. Against a plane, the case with the least β is found one action at a time.

- `space`: a limit state in tables, and its tangent planes.
- `ways`, `boxes` and `seeds`: a plane for each way of failing, and the first ones of a check.
- `problems`: some rows of a limit state, and FORM on planes for them.
- `descent`: new tangents, until a design point is that of the real resistance.
- `sharing`: several searches side by side, whose sections are solved in one call.
- `layout`, `differences`, `kernel`, `afar` and `rounds`: the compiled part, which `compiled` imports.

Beside this package, `survey`, `candidates`, `choice` and `rivals` decide which rows are solved. `starts`
opens their searches, and `sure_failures` tests what those found.
"""
