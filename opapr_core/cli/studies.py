"""`opapr studies`: the app's database from the command line. Whoever can open the database is its analyst."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database, configured_url
from opapr_core.study import Study
from opapr_core.ui.kit.hosting import public_url

LOCAL_URL = "http://127.0.0.1:8501"
"""Where `opapr` serves by default. Links begin with it unless OPAPR_PUBLIC_URL is set."""


@contextmanager
def _analyst() -> Iterator[AnalystAccess]:
    database = Database(configured_url())
    try:
        yield AnalystAccess(database, lambda: True)
    finally:
        database.engine.dispose()


def add(study: Study) -> dict[str, Any]:
    """Store the study. Gives its `id`, and `links` by expert."""
    with _analyst() as analyst:
        record = analyst.open(analyst.create(study))
    links = {name: f"{public_url() or LOCAL_URL}/?token={token}" for name, token in record.tokens.items()}
    return {"id": record.id, "links": links}


def listing() -> list[dict[str, Any]]:
    """The studies that are not deleted, the newest first."""
    with _analyst() as analyst:
        return [
            {
                "id": entry.id,
                "title": entry.title,
                "experts": entry.experts,
                "closed": entry.closed,
                "created": datetime.fromtimestamp(entry.created, UTC).isoformat(timespec="seconds"),
            }
            for entry in analyst.listing()
        ]


def export(study_id: str) -> Study:
    """The study as it is stored now."""
    with _analyst() as analyst:
        record = analyst.open(study_id)
    for name in record.damaged:
        print(f"Warning: {name} cannot be read from the database, and is written with no rankings.", file=sys.stderr)
    return record.study
