"""The tables. A change here needs a migration; a test compares the two.

Each expert has a row of their own, so that one person's write never touches another's data.
"""

from typing import Any

from sqlalchemy import Boolean, Column, Double, ForeignKey, Integer, MetaData, String, Table, Text, TypeDecorator, false

metadata = MetaData()


class AsciiText(TypeDecorator[str]):
    """Any text, stored with escapes. Like the JSON in other columns, it then fits a database of any encoding."""

    impl, cache_ok = Text, True

    def process_bind_param(self, value: str | None, dialect: Any) -> str | None:
        return value and value.encode("unicode_escape").decode("ascii")

    def process_result_value(self, value: str | None, dialect: Any) -> str | None:
        return value and value.encode("ascii", "backslashreplace").decode("unicode_escape", "replace")


studies = Table(
    "studies",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("title", AsciiText, nullable=False),
    Column("header", Text, nullable=False),  # the study file's JSON, without its experts
    Column("closed", Boolean, nullable=False),
    Column("created", Double, nullable=False),
    Column("deleted", Double),  # when; NULL unless it is waiting to be purged
    Column("entry_keys", Text, nullable=False, server_default="{}"),  # see keys.py
    Column("join_secret", String(64), unique=True, index=True),  # the secret in the open link; NULL until one is made
    Column("join_active", Boolean, nullable=False, server_default=false()),
    Column("join_cap", Integer),  # the most seats that the open link gives out
    Column("join_rank", Double),  # the importance of whoever joins
)

experts = Table(
    "experts",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("study_id", String(32), ForeignKey("studies.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("position", Integer, nullable=False),
    Column("body", Text, nullable=False),  # the expert's JSON, as in the study file
    Column("token", String(64), unique=True),  # the secret in their link; NULL once it is revoked
    Column("revision", Integer, nullable=False, server_default="0"),  # rises when the row or its study changes
    Column("joined", Boolean, nullable=False, server_default=false()),  # by the open link
    Column("started", Boolean, nullable=False, server_default=false()),  # they have been past the welcome
)

sign_ins = Table(
    "sign_ins",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("expires", Double, nullable=False),
)

guesses = Table(
    "guesses",
    metadata,
    Column("address", String(64), primary_key=True),  # a digest of where they came from
    Column("has_signed_in", Boolean, nullable=False),
    Column("failures", Integer, nullable=False),
    Column("last", Double, nullable=False),
)
