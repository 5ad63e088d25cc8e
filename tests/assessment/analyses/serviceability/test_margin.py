"""The gradient of a deformation's limit state, against its closed form."""

import numpy as np
import pytest

from assessment.analyses.serviceability.margin import Margin
from reliability.distributions import Normal


@pytest.mark.parametrize("load", [2.0, 0.0, -1.0])
def test_the_gradient_of_a_product_of_normal_variables(load):
    """g = 1 − θ·(a² + 3·q·m), so each slope is a partial derivative times a standard deviation."""
    margin = Margin(
        model=Normal(1.0, std=0.1),
        factors=[(Normal(0.5, std=0.2),), (Normal(load, std=0.3), Normal(1.5, std=0.4))],
        utilisation=lambda factors, _rows: factors[0] ** 2 + 3 * factors[1],
    )
    u, rows, used = np.zeros((4, 1)), np.arange(1), 0.25 + 3 * load * 1.5
    g, gradient = margin.linearised(u, rows)
    assert g == margin.at(u, rows) == pytest.approx(1 - used)
    assert -gradient[:, 0] == pytest.approx(
        [0.1 * used, 0.2 * 2 * 0.5, 0.3 * 3 * 1.5, 0.4 * 3 * load], rel=1e-4
    )
