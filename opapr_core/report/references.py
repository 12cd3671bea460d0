"""The works that a report can cite. A report lists those that its text mentions, and no others."""

from collections.abc import Iterable

ROBUST_OPA = "Wang (manuscript)"
CLASSIC_OPA = "Ataei et al. (2020)"
CONFIDENCE_LEVELS = "Mahmoudi and Javed (2022)"

_IN_FULL = {
    CLASSIC_OPA: (
        "Ataei, Y., Mahmoudi, A., Feylizadeh, M. R., & Li, D. F. (2020). Ordinal Priority Approach (OPA) in Multiple "
        "Attribute Decision-Making. Applied Soft Computing, 86, 105893. doi:10.1016/j.asoc.2019.105893"
    ),
    CONFIDENCE_LEVELS: (
        "Mahmoudi, A., & Javed, S. A. (2022). Probabilistic Approach to Multi-Stage Supplier Evaluation: Confidence "
        "Level Measurement in Ordinal Priority Approach. Group Decision and Negotiation. PMID 36042813"
    ),
    ROBUST_OPA: (
        "Wang, R. Preference Robust Ordinal Priority Approach with Preference Elicitation under Incomplete "
        "Information for Multi-Attribute Robust Ranking and Selection. Manuscript."
    ),
}


def cited_in(texts: Iterable[str]) -> list[str]:
    """The full reference of each work that these texts cite, in alphabetical order."""
    everything = "\n".join(texts)
    return [reference for citation, reference in _IN_FULL.items() if citation in everything]
