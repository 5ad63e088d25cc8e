"""Código Estructural (RD 470/2021), Anejo 19: where it differs from EN 1992-1-1, whose formulas it shares."""

STRUT_COTANGENTS = (0.5, 2.0)
"""Anejo 19 6.2.3(2), eq. 6.7: the least and the greatest cot θ of the struts in shear."""
