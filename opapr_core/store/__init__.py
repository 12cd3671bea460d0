"""The database. All access goes through an `AnalystAccess`, an `ExpertAccess` or a `JoinLink`."""
