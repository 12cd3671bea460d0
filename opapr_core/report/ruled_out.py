"""Who is ruled out and why, for every page and report."""

from opapr_core.report import wording
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def _sentence(names: list[str], reason: str) -> str:
    return f"{listed(names, most=len(names))} {'is' if len(names) == 1 else 'are'} ruled out: {reason}."


def ruled_out_lines(study: Study) -> list[str]:
    """Return a sentence for each reason, such as: Delta is ruled out: Price is €420, above the limit of €350."""
    by_reason: dict[str, list[str]] = {}
    for name, reason in study.ruled_out.items():
        typed = study.alternative(name).ruled_out.strip()  # a reason starts with these words, which are the user's
        by_reason.setdefault(isolated(typed.removesuffix(".")) + reason.removeprefix(typed), []).append(name)
    return [_sentence(names, reason) for reason, names in by_reason.items()]


def ruled_out_table(study: Study) -> Table:
    """Return a row for each alternative that is ruled out. With none, the table has no rows."""
    return Table("Ruled out", [wording.name_column(study), ("Why", "")], list(study.ruled_out.items()))


def limit_warnings(study: Study) -> list[str]:
    """Return a warning for each limit that cannot be checked, because a value is missing."""
    warnings = []
    for name, missing in study.unchecked_limits.items():
        attribute = study.attribute(name)
        assert attribute.limit is not None
        warnings.append(
            f"{isolated(name)} is not known for {listed(missing)}, which may break the limit of "
            f"{isolated(attribute.amount(attribute.limit))}."
        )
    return warnings
