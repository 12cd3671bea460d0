"""Who is asking, and their way to the database: an expert with a link, or the analyst."""

import os
import threading

import streamlit as st

from opapr_core.store import sign_in
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database, configured_url
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.ui.kit import hosting
from opapr_core.ui.kit.session import tab

_databases: dict[str | None, Database] = {}
_opening = threading.Lock()


def database() -> Database:
    """Return the process's one database, also when many first visitors come at once. Raise `StoreError` if it fails."""
    setting = os.environ.get("OPAPR_DATABASE_URL")
    with _opening:
        if setting not in _databases:
            _databases[setting] = Database(configured_url())
        return _databases[setting]


def token() -> str | None:
    """Return the secret of an expert's link. A visit that has one is that expert's, and never the analyst's."""
    return st.query_params.get("token")


def own_seat() -> ExpertAccess:
    return ExpertAccess.by_token(database(), token() or "")


def is_community_cloud() -> bool:
    return hosting.is_community_cloud(fast_reruns=st.get_option("runner.fastReruns"))


def shared_because() -> str | None:
    """Return why this visitor needs the password to be the analyst, or None if they need none."""
    address, headers = st.get_option("server.address"), st.context.headers.to_dict()
    return hosting.why_shared(address, headers, community_cloud=is_community_cloud())


def analyst() -> AnalystAccess:
    """Return the analyst's access. Anyone can be handed it, since each use by anyone else raises `AccessError`."""
    is_expert = token() is not None or "join" in st.query_params
    is_local, here, opened = shared_because() is None, tab(), database()

    def is_allowed() -> bool:
        return not is_expert and (is_local or sign_in.is_signed_in(opened, hosting.analyst_password(), here.ticket))

    return AnalystAccess(opened, is_allowed)
