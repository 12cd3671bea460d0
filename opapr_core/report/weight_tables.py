"""MOVED to weights/tables.py."""
# ruff: noqa
from opapr_core.report import breakdown as _b, facts as _f
from opapr_core.report.recommendation import tables as _r
from opapr_core.report.weights.tables import *

contributions = lambda result: _b.contributions(_b.Breakdown.of(result))
main_contributions = lambda result: _b.main_contributions(_b.Breakdown.of(result))
unknowns = lambda result: _f.unknowns(result.study)
chances = lambda study, found: _r.alternatives(found)
with_chances = lambda result, found: alternatives(result)
chance_heading = lambda study: "Chance of being best"
