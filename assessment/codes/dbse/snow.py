"""Snow on a flat roof: DB-SE-AE (2009) 3.5 and Annex E, read in a transcription."""

import numpy as np

FLAT_ROOF_MU = 1.0
"""3.5.3(2): the shape coefficient up to a slope of 30°."""

_ALTITUDES_M = (0, 200, 400, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2200)
# Table E.2, in kN/m². A row ends where the table does.
_BY_ZONE = {
    1: (0.3, 0.5, 0.6, 0.7, 0.9, 1.0, 1.2, 1.4, 1.7, 2.3, 3.2, 4.3),
    2: (0.4, 0.5, 0.6, 0.7, 0.9, 1.0, 1.1, 1.3, 1.5, 2.0, 2.6, 3.5, 4.6, 8.0),
    3: (0.2, 0.2, 0.2, 0.3, 0.3, 0.4, 0.5, 0.6, 0.7, 1.1, 1.7, 2.6, 4.0),
    4: (0.2, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2, 1.9, 3.0, 4.6),
    5: (0.2, 0.3, 0.4, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.3, 1.8, 2.5),
    6: (0.2, 0.2, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9, 1.2, 2.0, 3.3, 5.5, 9.3),
    7: (0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2),
}
_CAPITALS = {
    0.2: (
        "Alicante, Almería, Badajoz, Castellón, Ceuta, Cádiz, Córdoba, Huelva, Las Palmas, Melilla, "
        "Murcia, Málaga, Palma, Sevilla, Tenerife, Valencia"
    ),
    0.3: ("A Coruña, Bilbao, Pontevedra, San Sebastián, Santander"),
    0.4: ("Barcelona, Cáceres, Girona, Jaén, Ourense, Palencia, Tarragona, Valladolid, Zamora"),
    0.5: ("Granada, Lleida, Oviedo, Salamanca, Toledo, Zaragoza"),
    0.6: ("Albacete, Burgos, Ciudad Real, Guadalajara, Logroño, Madrid"),
    0.7: ("Huesca, Lugo, Pamplona, Segovia, Vitoria"),
    0.9: ("Soria, Teruel"),
    1.0: ("Cuenca, Ávila"),
    1.2: ("León"),
}
CAPITALS_KN_M2 = {name: sk for sk, names in _CAPITALS.items() for name in names.split(", ")}
"""Table 3.8: s_k in the provincial capitals and the autonomous cities."""


def highest_m(zone: int) -> float:
    """The last altitude, in m, for which DB-SE-AE 2009 Table E.2 gives a load in a winter zone."""
    return _ALTITUDES_M[len(_BY_ZONE[zone]) - 1]


def sk(zone: int, altitude_m: float) -> float:
    """The snow on level ground, in kN/m² (DB-SE-AE 2009 Table E.2), linear between the table's altitudes."""
    return float(np.interp(altitude_m, _ALTITUDES_M[: len(_BY_ZONE[zone])], _BY_ZONE[zone]))
