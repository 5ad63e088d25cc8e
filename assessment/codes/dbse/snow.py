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
    "A Coruña": (0, 0.3), "Albacete": (690, 0.6), "Alicante": (0, 0.2), "Almería": (0, 0.2),
    "Badajoz": (180, 0.2), "Barcelona": (0, 0.4), "Bilbao": (0, 0.3), "Burgos": (860, 0.6),
    "Castellón": (0, 0.2), "Ceuta": (0, 0.2), "Ciudad Real": (640, 0.6), "Cuenca": (1010, 1.0),
    "Cáceres": (440, 0.4), "Cádiz": (0, 0.2), "Córdoba": (100, 0.2), "Girona": (70, 0.4),
    "Granada": (690, 0.5), "Guadalajara": (680, 0.6), "Huelva": (0, 0.2), "Huesca": (470, 0.7),
    "Jaén": (570, 0.4), "Las Palmas": (0, 0.2), "León": (820, 1.2), "Lleida": (150, 0.5),
    "Logroño": (380, 0.6), "Lugo": (470, 0.7), "Madrid": (660, 0.6), "Melilla": (0, 0.2),
    "Murcia": (40, 0.2), "Málaga": (0, 0.2), "Ourense": (130, 0.4), "Oviedo": (230, 0.5),
    "Palencia": (740, 0.4), "Palma": (0, 0.2), "Pamplona": (450, 0.7), "Pontevedra": (0, 0.3),
    "Salamanca": (780, 0.5), "San Sebastián": (0, 0.3), "Santander": (0, 0.3), "Segovia": (1000, 0.7),
    "Sevilla": (10, 0.2), "Soria": (1090, 0.9), "Tarragona": (0, 0.4), "Tenerife": (0, 0.2),
    "Teruel": (950, 0.9), "Toledo": (550, 0.5), "Valencia": (0, 0.2), "Valladolid": (690, 0.4),
    "Vitoria": (520, 0.7), "Zamora": (650, 0.4), "Zaragoza": (210, 0.5), "Ávila": (1130, 1.0),
}  # fmt: skip
CAPITALS_KN_M2 = {name: sk for name, (_, sk) in _CAPITALS.items()}
"""Table 3.8: s_k in the provincial capitals and the autonomous cities."""
CAPITAL_ALTITUDES_M = {name: altitude for name, (altitude, _) in _CAPITALS.items()}
"""Table 3.8: the altitudes at which those values hold."""


def highest_m(zone: int) -> float:
    """The last altitude, in m, for which DB-SE-AE 2009 Table E.2 gives a load in a winter zone."""
    return _ALTITUDES_M[len(_BY_ZONE[zone]) - 1]


def sk(zone: int, altitude_m: float) -> float:
    """The snow on level ground, in kN/m² (DB-SE-AE 2009 Table E.2), linear between the table's altitudes."""
    return float(np.interp(altitude_m, _ALTITUDES_M[: len(_BY_ZONE[zone])], _BY_ZONE[zone]))
