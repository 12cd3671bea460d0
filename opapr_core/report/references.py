"""The works that a report can cite. A report lists those that its text mentions, and no others."""

from collections.abc import Iterable
from typing import NamedTuple

ROBUST_OPA = "Wang (2024)"
CLASSIC_OPA = "Ataei et al. (2020)"
CONFIDENCE_LEVELS = "Mahmoudi and Javed (2022)"
WEIGHTED_SUM = "Fishburn et al. (1968)"
TOPSIS = "Hwang and Yoon (1981)"
VIKOR = "Duckstein and Opricovic (1980)"
PROMETHEE = "Brans et al. (1986)"
PYMCDM = "Kizielewicz et al. (2023)"


class Work(NamedTuple):
    """One reference. `details` are BibTeX's fields."""

    citation: str
    authors: str
    """Separated by "and", as in BibTeX."""
    title: str
    details: dict[str, str]

    @property
    def year(self) -> str:
        return self.citation[-5:-1]

    @property
    def key(self) -> str:
        return self.citation.split()[0].lower() + self.year

    def in_full(self) -> str:
        """Write the entry of a list of references."""
        *others, last = self.authors.split(" and ")
        authors, details = f"{', '.join(others)}, & {last}" if others else last, self.details
        volume = details.get("volume", "") + (f"({details['number']})" if "number" in details else "")
        where = [details.get("journal") or details.get("booktitle"), volume, details.get("pages")]
        source = ", ".join(filter(None, [*where, details.get("publisher")]))
        doi = f"doi:{details['doi']}" if "doi" in details else None
        return ". ".join(filter(None, [f"{authors} ({self.year})", self.title, source, doi, details.get("note")]))

    def as_bibtex(self) -> str:
        """Write the entry of a .bib file."""
        kind = "article" if "journal" in self.details else "incollection" if "booktitle" in self.details else "misc"
        fields = {"author": self.authors, "title": f"{{{self.title}}}", "year": self.year, **self.details}
        lines = "".join(f"  {name} = {{{value.replace('–', '--')}}},\n" for name, value in fields.items())
        return f"@{kind}{{{self.key},\n{lines}}}\n"


_WORKS = (
    Work(
        CLASSIC_OPA,
        "Ataei, Y. and Mahmoudi, A. and Feylizadeh, M. R. and Li, D. F.",
        "Ordinal Priority Approach (OPA) in Multiple Attribute Decision-Making",
        {"journal": "Applied Soft Computing", "volume": "86", "pages": "105893", "doi": "10.1016/j.asoc.2019.105893"},
    ),
    Work(
        PROMETHEE,
        "Brans, J. P. and Vincke, P. and Mareschal, B.",
        "How to select and how to rank projects: The PROMETHEE method",
        {"journal": "European Journal of Operational Research", "volume": "24", "number": "2", "pages": "228–238"},
    ),
    Work(
        VIKOR,
        "Duckstein, L. and Opricovic, S.",
        "Multiobjective optimization in river basin development",
        {"journal": "Water Resources Research", "volume": "16", "number": "1", "pages": "14–20"},
    ),
    Work(
        WEIGHTED_SUM,
        "Fishburn, P. C. and Murphy, A. H. and Isaacs, H. H.",
        "Sensitivity of decisions to probability estimation errors: A reexamination",
        {"journal": "Operations Research", "volume": "16", "number": "2", "pages": "254–267"},
    ),
    Work(
        TOPSIS,
        "Hwang, C. L. and Yoon, K.",
        "Methods for multiple attribute decision making",
        {"booktitle": "Multiple attribute decision making", "pages": "58–191", "publisher": "Springer"},
    ),
    Work(
        PYMCDM,
        "Kizielewicz, B. and Shekhovtsov, A. and Sałabun, W.",
        "pymcdm—The universal library for solving multi-criteria decision-making problems",
        {"journal": "SoftwareX", "volume": "22", "pages": "101368"},
    ),
    Work(
        CONFIDENCE_LEVELS,
        "Mahmoudi, A. and Javed, S. A.",
        "Probabilistic Approach to Multi-Stage Supplier Evaluation: Confidence Level Measurement in Ordinal Priority "
        "Approach",
        {"journal": "Group Decision and Negotiation", "note": "PMID 36042813"},
    ),
    Work(
        ROBUST_OPA,
        "Wang, R.",
        "Preference Robust Ordinal Priority Approach with Preference Elicitation under Incomplete Information for "
        "Multi-Attribute Robust Ranking and Selection",
        {"eprint": "2412.12690", "archiveprefix": "arXiv", "note": "arXiv:2412.12690"},
    ),
)


def works_cited_in(texts: Iterable[str]) -> list[Work]:
    """List the works that these texts cite, in alphabetical order."""
    everything = "\n".join(texts)
    return [work for work in _WORKS if work.citation in everything]
