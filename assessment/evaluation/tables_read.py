"""The record of every table that a building file names."""

from assessment.demand.effects import Demand
from assessment.evidence.basis import Basis
from assessment.evidence.insitu.surveys import survey_tables
from assessment.files.tables import TableRecord
from assessment.files.tables.record import distinct


def tables_read(basis: Basis, demand: Demand) -> tuple[TableRecord, ...]:
    building = basis.building
    records = [*building.tables_read, *demand.tables]
    for update in basis.materials.values():
        records += [record for source in update.sources for record in source.tables]
    for action in building.actions.values():
        if action.measured is not None:
            records += survey_tables(action.measured)
    for section in building.sections.values():
        if section.original.measured is not None:
            records += survey_tables(section.original.measured, section.original)
    if building.earthquake is not None:
        records += building.earthquake.code.tables_read()
    if building.pushover is not None and building.pushover.curve is not None:
        from assessment.analyses.nonlinear.imported import curve_tables

        records += curve_tables(building.pushover.curve)
    return distinct(records)
