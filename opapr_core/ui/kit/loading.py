"""Loads, before the first page runs, all that the library would otherwise load when it is first needed.

Each visitor has a thread, and an import is not safe among threads: two packages that share a dependency can each be
handed the other's half of it.
"""

import gc
import pkgutil
from functools import cache
from importlib import import_module

from streamlit import net_util
from threadpoolctl import threadpool_limits

import opapr_core

_NOT_FOR_PAGES = "opapr_core.cli", "opapr_core.store.migrations"
LOADED_LATE = (
    "pandas",
    "pyarrow",
    "scipy.integrate",
    "scipy.special",
    "matplotlib.ft2font",
    "matplotlib.backends.backend_svg",
    "noto_cjk_sans_jp_regular",
    "cvxpy.cvxcore.python.cppbackend",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
    "PIL.Image",
    "matplotlib.backends.backend_agg",
    "plotly.graph_objects",
    "pymcdm",
)
"""What this package or its dependencies import inside a function. A test checks the list against this package."""


@cache
def prepare_process() -> None:
    """Load everything, and set the process up for serving. Only the first call does anything."""
    # Streamlit would ask an outside service for this machine's address when a request has a foreign origin.
    net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: None)
    own = (found.name for found in pkgutil.walk_packages(opapr_core.__path__, "opapr_core."))
    for name in (*LOADED_LATE, *own):
        if not name.startswith(_NOT_FOR_PAGES):
            import_module(name)
    threadpool_limits(1)  # the matrices are small, and BLAS's idle threads would spin on every core
    gc.freeze()  # these objects stay for good, and a collection that looked through them would stall every visitor
