"""The open link, deleted studies, keys that survive renaming, row revisions, and wrong guesses by address."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # Columns are only added. Rebuilding `studies`, as SQLite needs for anything more, would cascade to the experts.
    op.add_column("studies", sa.Column("deleted", sa.Double))
    op.add_column("studies", sa.Column("entry_keys", sa.Text, nullable=False, server_default="{}"))
    op.add_column("studies", sa.Column("join_secret", sa.String(64)))
    op.add_column("studies", sa.Column("join_active", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("studies", sa.Column("join_cap", sa.Integer))
    op.add_column("studies", sa.Column("join_rank", sa.Double))
    op.create_index("ix_studies_join_secret", "studies", ["join_secret"], unique=True)
    op.add_column("experts", sa.Column("revision", sa.Integer, nullable=False, server_default="0"))
    op.add_column("experts", sa.Column("joined", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("experts", sa.Column("started", sa.Boolean, nullable=False, server_default=sa.false()))

    studies = sa.table("studies", sa.column("id"), sa.column("title"))
    for study_id, title in op.get_bind().execute(sa.select(studies)).all():
        escaped = title.encode("unicode_escape").decode("ascii")
        op.execute(studies.update().where(studies.c.id == study_id).values(title=escaped))

    op.drop_table("guesses")
    guesses = op.create_table(
        "guesses",
        sa.Column("address", sa.String(64), primary_key=True),
        sa.Column("has_signed_in", sa.Boolean, nullable=False),
        sa.Column("failures", sa.Integer, nullable=False),
        sa.Column("last", sa.Double, nullable=False),
    )
    op.bulk_insert(guesses, [{"address": "", "has_signed_in": False, "failures": 0, "last": 0.0}])
