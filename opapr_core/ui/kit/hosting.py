"""Where the server runs: who can reach it, and whether its disk lasts."""

import ipaddress
import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

_PROXY_HEADERS = ("forwarded", "x-forwarded", "x-real-ip", "via", "cf-connecting-ip", "true-client-ip", "x-original-")
_COMMUNITY_CLOUD_FOLDER = Path("/mount/src")
_HOST_VARIABLES = "RENDER", "RAILWAY_PROJECT_ID", "DYNO", "FLY_APP_NAME", "K_SERVICE", "KUBERNETES_SERVICE_HOST"
_CONTAINER_FILES = Path("/.dockerenv"), Path("/run/.containerenv")


def public_url() -> str:
    return os.environ.get("OPAPR_PUBLIC_URL", "").strip().rstrip("/")


def analyst_password() -> str:
    return os.environ.get("OPAPR_ANALYST_PASSWORD", "")


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def is_community_cloud(*, fast_reruns: bool) -> bool:
    """Whether Streamlit Community Cloud seems to run the app, whose proxy may make every visitor look local.

    It has no documented sign of its own, but forces `runner.fastReruns` on, which our settings turn off.
    """
    return fast_reruns or Path(__file__).is_relative_to(_COMMUNITY_CLOUD_FOLDER)


def may_lose_studies(*, community_cloud: bool) -> bool:
    """Whether the studies are in the default file, on a host's or a container's disk that a restart may wipe."""
    is_hosted = community_cloud or any(map(os.environ.get, _HOST_VARIABLES)) or any(map(Path.exists, _CONTAINER_FILES))
    return is_hosted and not os.environ.get("OPAPR_DATABASE_URL")


def _host_name(header: str) -> str | None:
    try:
        return urlsplit(header if "//" in header else f"//{header}").hostname
    except ValueError:
        return None


def why_shared(address: str | None, headers: Mapping[str, str], *, community_cloud: bool) -> str | None:
    """Why the analyst's pages need a password for this request, or None if they need none.

    `address` is the one that the server listens on. A request for, or from, another host name counts as shared too.
    That covers a proxy which adds no header, and DNS rebinding.
    """
    if analyst_password():
        return "a password is set"
    if public_url():
        return "this server has a public address"
    if community_cloud:
        return "this server seems to run on a hosting service"
    if not is_loopback(address):
        return "this server can be reached from other machines"
    hosts = [_host_name(value) for name, value in headers.items() if name.lower() in ("host", "origin")]
    if any(name.lower().startswith(_PROXY_HEADERS) for name in headers) or not all(map(is_loopback, hosts)):
        return "this request came through a proxy"
    return None
