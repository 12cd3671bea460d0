"""Speed and question-count measurements. `make bench` runs them all."""
