"""The load cases of a design situation, and the search for the worst one, without listing them.

A case gives every action a factor and an arrangement, so their number is a product over the actions. But the
forces are a sum over the actions. So the case that pushes them furthest in any direction is found one action
at a time, and the work grows with the sum.

- `turns`: which actions may be present while each one leads.
- `space`: a case as one option for each action, with its effects, and the extreme case in a direction.
- `bounds`: what no case within a box of forces can exceed.
- `worst`: the case with the greatest utilisation, by branch and bound.
"""
