"""The files around the package agree with each other."""

import re

from benchmarks.harness import ROOT
from opapr_core import __version__


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_compose_passes_on_every_variable_that_caddy_needs():
    without_a_default = set(re.findall(r"\{\$(\w+)\}", text_of("deploy/Caddyfile")))
    service = text_of("deploy/compose.yaml").split("\n  caddy:\n")[1]
    assert set(re.findall(r"(?m)^ +(\w+): \$\{\1:", service)) == without_a_default == {"DOMAIN", "CADDY_OPTIONS"}


def test_the_example_has_every_variable_of_compose_in_single_quotes():
    quoted = re.findall(r"(?m)^(\w+)='.*'$", text_of("deploy/.env.example"))
    assert set(quoted) == set(re.findall(r"\$\{(\w+):", text_of("deploy/compose.yaml")))


def test_the_citation_has_this_version():
    assert f"\nversion: {__version__}\n" in text_of("CITATION.cff")
