"""The tables. A change here needs a migration; a test compares the two.

Each expert has a row of their own, so that one person's write never touches another's data.
"""

from sqlalchemy import Boolean, Column, Double, ForeignKey, Integer, MetaData, String, Table, Text

metadata = MetaData()

studies = Table(
    "studies",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("title", Text, nullable=False),
    Column("header", Text, nullable=False),  # the study file's JSON, without its experts
    Column("closed", Boolean, nullable=False),
    Column("created", Double, nullable=False),
)

experts = Table(
    "experts",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("study_id", String(32), ForeignKey("studies.id", ondelete="CASCADE"), nullable=False, index=True),
    Column("position", Integer, nullable=False),
    Column("body", Text, nullable=False),  # the expert's JSON, as in the study file
    Column("token", String(64), unique=True),  # the secret in their link; NULL once it is revoked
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
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("failures", Integer, nullable=False),
    Column("last", Double, nullable=False),
)
