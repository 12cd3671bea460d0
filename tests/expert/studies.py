"""Made-up studies at the start of an expert's visit."""

from opapr_core import Study
from tests.cases import laptop_data, small_study


def unranked(study=None, expert="Finance"):
    return (study or small_study()).with_expert(expert, attribute_ranks={}, alternative_ranks={}, submitted=False)


def one_list(size=10, **elicitation):
    return Study.from_dict(
        {
            "format": 2,
            "title": "Risks",
            "brief": "Which of these should worry us most?",
            "attributes": [{"name": "Overall"}],
            "alternatives": [{"name": f"Risk {chr(65 + n)}"} for n in range(size)],
            "experts": [
                {"name": name, "rank": 1, "attribute_ranks": {}, "alternative_ranks": {}, "submitted": False}
                for name in ("Finance", "Legal")
            ],
            "elicitation": {"questions": 0} | elicitation,
        }
    )


def all_measured():
    data = laptop_data()
    del data["attributes"][2]
    data["experts"][0] |= {"attribute_ranks": {}, "alternative_ranks": {}, "submitted": False}
    return Study.from_dict(data)
