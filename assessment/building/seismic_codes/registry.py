"""The seismic codes that `[earthquake.site]` can name."""

from functools import reduce
from operator import or_
from typing import Annotated, Any

from pydantic import Field, GetCoreSchemaHandler, GetPydanticSchema
from pydantic_core import CoreSchema

from assessment.building.seismic_codes.code import SeismicCode
from assessment.building.seismic_codes.en1998 import En1998Site
from assessment.building.seismic_codes.ncse02 import Ncse02Site
from assessment.building.seismic_codes.ntc2008 import Ntc2008Site

SEISMIC_CODES: list[type[SeismicCode]] = [Ntc2008Site, En1998Site, Ncse02Site]


def _one_of_the_codes(_: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    sites: Any = reduce(or_, SEISMIC_CODES)
    return handler.generate_schema(Annotated[sites, Field(discriminator="code")])


Site = Annotated[SeismicCode, GetPydanticSchema(_one_of_the_codes)]
"""A site of any of the codes, told apart by its key `code`."""
