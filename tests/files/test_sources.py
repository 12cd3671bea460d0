"""A study is read from a DataFrame or an open file as it is from a path. All data is made up."""

import io

import pandas as pd
import pytest

from opapr_core import StudyError, load_study

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TABLE = """Expert,Attribute,Attribute rank,Nörth,River,Metro
Ana,Speed,1,2,1,3
Ana,Cost,2,1,,2
Bo,Speed,2,3,1,2
Bo,Cost,1,1,2,3
"""


def frame(text=TABLE, **how):
    return pd.read_csv(io.StringIO(text), **how)


SOURCES = {
    "bytes": lambda: io.BytesIO(TABLE.encode()),
    "text": lambda: io.StringIO(TABLE),
    "numbered rows": frame,
    "rows numbered with gaps": lambda: frame().set_axis([7, 3, 12, 40]),
    "an index": lambda: frame(index_col=0),
    "two levels of index": lambda: frame(index_col=[0, 1]),
    "nullable columns": lambda: frame().convert_dtypes(),
    "headings in the first row": lambda: frame(header=None),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_each_source_gives_the_study_of_the_path(kind, tmp_path):
    (path := tmp_path / "a.csv").write_text(TABLE, encoding="utf-8")
    found, expected = load_study(SOURCES[kind]()), load_study(path=path)
    assert (found.alternative_names, found.experts) == (("Nörth", "River", "Metro"), expected.experts)


def test_an_index_of_names_or_of_named_numbers_holds_the_alternatives():
    facts = pd.DataFrame({"Price": [310.5, 280], "Range": [28, 34]}, index=["Kite", "Lark"])
    directions = {"lower": "Price", "higher": "Range"}
    assert load_study(facts, **directions).attribute("Price").values == {"Kite": 310.5, "Lark": 280}
    sites = facts.set_axis(pd.Index([11, 12], name="Site"))
    assert load_study(sites, **directions).alternative_names == ("11", "12")


def test_an_open_file_gives_its_name_and_stays_open(tmp_path):
    (path := tmp_path / "Depots.csv").write_text(TABLE, encoding="utf-8")
    with path.open("rb") as file:
        assert (load_study(file).title, file.closed) == ("Depots", False)
    with pytest.raises(StudyError, match="Cannot read"):
        load_study(file)


@pytest.mark.parametrize("source", [pd.DataFrame(), [[1, 2]], pd.Series([1, 2]), io.StringIO()])
def test_what_holds_no_table_is_refused(source):
    with pytest.raises(StudyError):
        load_study(source)
