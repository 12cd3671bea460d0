"""Taking rankings that came back in a file into the study that they belong to."""

from opapr_core.study.edits import rerank
from opapr_core.study.errors import refuse
from opapr_core.study.people import ATTRIBUTE_LIST, Expert
from opapr_core.study.plain import strangers
from opapr_core.study.study import Study


def _taken(study: Study, new: Expert) -> tuple[Study, list[str]]:
    """A list that the file leaves blank is emptied, unless the file skips that attribute: then it is kept, unused."""
    old = study.expert(new.name)
    replaced = [
        name for name in study.attribute_names if new.alternative_ranks.get(name) or name in new.attribute_ranks
    ]
    rankings = {name: ranks for name, ranks in old.alternative_ranks.items() if name not in replaced}
    unknown = {name: names for name, names in old.unknown.items() if name not in replaced}
    return rerank(
        study,
        new.name,
        [ATTRIBUTE_LIST, *study.attribute_names],
        attribute_ranks=new.attribute_ranks,
        alternative_ranks=rankings | {name: ranks for name, ranks in new.alternative_ranks.items() if ranks},
        unknown=unknown | {name: names for name, names in new.unknown.items() if name in replaced},
        submitted=True,
        had_submitted=False,
    )


def take_rankings(study: Study, source: Study) -> tuple[Study, list[str]]:
    """Copy in the rankings of every expert who has submitted in `source`. Also returns, in words, what changes."""
    refuse(
        [
            *strangers("In the file", source.expert_names, study.expert_names, "experts"),
            *strangers("In the file", source.attribute_names, study.attribute_names, "attributes"),
            *strangers("In the file", source.alternative_names, study.alternative_names, "alternatives"),
        ]
    )
    changes = []
    for new in (expert for expert in source.experts if expert.submitted):
        old = study.expert(new.name)
        study, texts = _taken(study, new)
        if study.expert(new.name) != old:
            changes.append(f"{new.name}: rankings {'replaced' if old.attribute_ranks else 'added'}.")
            changes += [f"{new.name}, set aside: {text}." for text in texts]
    return study, changes
