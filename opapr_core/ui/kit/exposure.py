"""Whether a request can only have come from the person at this machine."""

import ipaddress
import os
from collections.abc import Iterable, Mapping
from urllib.parse import urlsplit

_PROXY_HEADERS = ("forwarded", "x-forwarded", "x-real-ip", "via", "cf-connecting-ip", "true-client-ip", "x-original-")


def public_url() -> str:
    return os.environ.get("OPAPR_PUBLIC_URL", "").strip().rstrip("/")


def analyst_password() -> str:
    return os.environ.get("OPAPR_ANALYST_PASSWORD", "")


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _host(header: str) -> str | None:
    try:
        return urlsplit(f"//{header}").hostname
    except ValueError:
        return None


def _is_proxied(names: Iterable[str]) -> bool:
    return any(name.lower().startswith(_PROXY_HEADERS) for name in names)


def why_shared(address: str | None, headers: Mapping[str, str]) -> str | None:
    """Why the analyst's pages need a password for this request, or None if they need none.

    A request for another host name counts as shared too. That covers a bare proxy, and DNS rebinding.
    """
    if public_url():
        return "this server has a public address"
    if not is_loopback(address):
        return "this server can be reached from other machines"
    hosts = [_host(value) for name, value in headers.items() if name.lower() == "host"]
    if _is_proxied(headers) or not all(map(is_loopback, hosts)):
        return "this request came through a proxy"
    return None
