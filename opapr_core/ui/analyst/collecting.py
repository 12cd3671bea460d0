"""Collecting rankings without a server."""

from opapr_core.store.records import Record
from opapr_core.ui.analyst import exports, importing


def collect(record: Record) -> None:
    exports.template(record.study)
    importing.import_rankings(record)
