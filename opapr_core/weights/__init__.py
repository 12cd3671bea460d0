"""Stage two: rank sets, the exact and published forms, and classic OPA."""
