"""`opapr share`: serves a room on the local network, with a password, and prints how to reach it."""

import io
import ipaddress
import os
import secrets
import socket
import sys
from contextlib import suppress

import psutil
import segno

from opapr_core.cli import serve
from opapr_core.study import OpaprError
from opapr_core.ui.kit.hosting import analyst_password, is_loopback, public_url

_PASSWORD_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"
"""Without those that are easily misread."""
_VIRTUAL_INTERFACES = (
    *("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vmware", "vboxnet", "virtualbox", "lxc", "lxd", "podman"),
    *("tun", "tap", "utun", "wg", "tailscale", "zt", "ppp"),
)
"""How the names of containers', virtual machines' and VPNs' interfaces begin. A phone in the room is on none."""


def network_addresses() -> list[str]:
    """This machine's IPv4 addresses, the one that a room most likely reaches first. No host is contacted."""
    states = psutil.net_if_stats()
    found = [
        (name.lower().startswith(_VIRTUAL_INTERFACES), ipaddress.ip_address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and name in states and states[name].isup
    ]
    usable = [(is_virtual, ip) for is_virtual, ip in found if not (ip.is_loopback or ip.is_link_local)]
    return [str(ip) for _, ip in sorted(usable, key=lambda pair: (pair[0], not pair[1].is_private))]


def new_password() -> str:
    """About 59 random bits, in three groups that are easy to type."""
    return "-".join("".join(secrets.choice(_PASSWORD_LETTERS) for _ in range(4)) for _ in range(3))


def _print_qr_code(url: str) -> None:
    """Print the code, unless the output's encoding lacks the block characters that draw it."""
    drawing = io.StringIO()
    segno.make_qr(url, error="m").terminal(drawing, compact=True, border=2)
    with suppress(UnicodeEncodeError):
        drawing.getvalue().encode(sys.stdout.encoding or "utf-8")  # the stream itself would print escapes instead
        print(drawing.getvalue(), end="")


def share(port: int | None, address: str | None) -> None:
    """Serve until stopped, on `address` or else on every interface. Links begin with the address that is printed.

    Raises `OpaprError` as `serve` does, and if the machine is on no network.
    """
    address = address or "0.0.0.0"
    hosts = network_addresses() if address in serve.ANY_ADDRESS else [address]
    if not hosts and not public_url():
        raise OpaprError("This computer is on no network. Connect it to the room's, or name an address with --address.")
    port = serve.choose_port(address, port)
    os.environ["OPAPR_PUBLIC_URL"] = url = public_url() or serve.http_url(hosts[0], port)
    password = "the one in OPAPR_ANALYST_PASSWORD"
    if not analyst_password():
        os.environ["OPAPR_ANALYST_PASSWORD"] = new_password()
        password = f"{analyst_password()} (a new one at each start, unless OPAPR_ANALYST_PASSWORD is set)"
    location = serve.prepare()

    _print_qr_code(url)
    print(f"OPA-PR is at {url} (Ctrl+C stops it)\nPassword: {password}\nStudies are kept in {location}")
    print("Sign in there, and open a study's Panel. It has the QR code by which experts join, with no password.")
    if is_loopback(address):
        print(f"Only this computer can reach {address}.")
    elif url.startswith("http:"):
        print("Nothing is encrypted, so use a network that you trust.")
    if others := [host for host in hosts[1:] if url == serve.http_url(hosts[0], port)]:
        print(f"If phones cannot reach it, try --address with another of this computer's: {', '.join(others)}")
    serve.run_streamlit(address, port, open_at=url)
