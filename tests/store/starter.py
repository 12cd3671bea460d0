"""A process that opens an empty database, in step with others: none migrates until all have found that they must."""

import sys
import time

from sqlalchemy import Engine, event

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database


def barrier(name):
    print(name, flush=True)
    sys.stdin.readline()


class InStep(Database):
    def writing(self, *arguments, **options):
        barrier("found it empty")
        return super().writing(*arguments, **options)


def dawdle(connection, cursor, statement, *_):
    """So that the others arrive while the first is half-way."""
    if "CREATE TABLE studies" in statement:
        time.sleep(0.3)


if __name__ == "__main__":
    event.listen(Engine, "before_cursor_execute", dawdle)
    barrier("imported")
    print(len(AnalystAccess(InStep(sys.argv[1]), lambda: True).listing()), "studies")
