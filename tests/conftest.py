import os

import pytest
from hypothesis import settings

from tests.cases import FOLDER, NO_CASES

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With OPAPR_TEST_NO_SKIPS set, as in CI, a test that skips for want of a browser or a database fails.

    Only the reference cases may be missing, since they are not ours to ship.
    """
    report = yield
    lacks_the_cases = not FOLDER.is_dir() and report.skipped and NO_CASES in str(report.longrepr)
    if report.skipped and os.environ.get("OPAPR_TEST_NO_SKIPS") and not lacks_the_cases:
        report.outcome = "failed"
        report.longrepr = f"Skipping is not allowed here: {report.longrepr}"
    return report
