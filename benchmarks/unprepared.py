"""The `opapr` command with thinking ahead switched off, so that no answer has been worked out before its click."""

from unittest.mock import patch

from opapr_core.cli import main

if __name__ == "__main__":
    with patch("opapr_core.ui.expert.ahead.when_idle", lambda steps: None):
        main()
