import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With OPAPR_TEST_NO_SKIPS set, as in CI, a test that skips for want of a browser or a database fails."""
    report = yield
    if report.skipped and os.environ.get("OPAPR_TEST_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipping is not allowed here: {report.longrepr}"
    return report
