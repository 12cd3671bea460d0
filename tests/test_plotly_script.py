import gzip
import shutil
from pathlib import Path

from plotly.offline import get_plotlyjs

from opapr_core.ui.kit import plotly_script


def test_the_script_comes_back_after_the_system_clears_its_temporary_files():
    address = plotly_script.script_address()
    folder = Path(plotly_script._served_folder()[0].name)
    shutil.rmtree(folder)
    assert plotly_script.script_address() == address
    script = folder / Path(address).name
    assert script.read_text(encoding="utf-8") == get_plotlyjs()
    assert gzip.decompress(Path(f"{script}.gz").read_bytes()) == script.read_bytes()
