"""The next question of `focused`."""

from collections.abc import Iterator

from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.utility_set import Triple
from opapr_core.questions.focused.race import race_in
from opapr_core.questions.focused.scoring import most_telling
from opapr_core.questions.split import has_room, odds, split_on
from opapr_core.study import Question, Study
from opapr_core.study.panel import panel_of


def _by_width(study: Study, expert: str) -> Iterator[tuple[str, Triple]]:
    """Yield whole-scale questions, where the band is widest first."""
    places = []
    for attribute in study.ranked_attributes(expert):
        lower, upper = checked_set(study, expert, attribute).band
        places += [(round(upper[x] - lower[x], 9), attribute, x) for x in study.holders(expert, attribute)]
    return ((name, (0, x, study.size)) for width, name, x in sorted(places, key=lambda place: -place[0]) if width > 0)


def has_focused_left(study: Study, expert: str) -> bool:
    """Return True if the expert has had fewer than their total, which is `questions` for each attribute."""
    asked = sum(len(study.counting(expert).asked(name)) for name in study.ranked_attributes(expert))
    return asked < study.elicitation.questions * len(study.attributes)


def focused_question(study: Study, expert: str) -> Question | None:
    """Choose the next question, or None once the leader is certain, the total is used up, or nothing is left."""
    person, attributes = study.counting(expert), study.ranked_attributes(expert)
    if not has_focused_left(study, expert):
        return None
    race = race_in(study)
    if race and race.decided:
        return None

    def candidates() -> Iterator[tuple[str, Triple]]:
        if race:
            yield from most_telling(race.parts[panel_of(study).names.index(expert)], race.favourite, race.dangers)
        yield from _by_width(study, expert)

    for attribute, triple in candidates():
        if has_room(study, expert, attribute):
            p = odds(checked_set(study, expert, attribute), person.asked(attribute), triple)
            if p is not None:
                return Question(attribute, *triple, p)
    return next(filter(None, (split_on(study, expert, attribute) for attribute in attributes)), None)
