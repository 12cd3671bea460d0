"""The analyst's charts. Each is drawn from a `Table`, which screen readers get in its place."""
