"""The mechanics of reinforced-concrete sections, in N, mm and MPa.

The assumptions at failure are those of EN 1992-1-1:2004 6.1(2): plane sections stay plane, bars are bonded,
and concrete takes no tension. N and strains are positive in tension. M is positive where it compresses the
top face, from which depths are measured. No function here applies a safety factor.
"""
