"""INPRES-CIRSOC 103 Part II (1991): seismic detailing of reinforced and prestressed concrete.

Lengths are in mm, areas in mm², stresses in MPa and forces in kN. As in the standard, compression is
positive, `d` is a total depth, `beta_R` and `beta_S` are the design strengths of concrete and steel, and
`Z` is the zone factor. README.md leads from each clause to its function, and lists the slips in the print.
"""
