"""Exports of survey tools: a row for each response, and ranking questions among other columns."""
