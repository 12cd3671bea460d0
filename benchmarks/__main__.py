"""Run every benchmark of speed, or those named: python -m benchmarks step clicks"""

import sys

from benchmarks import browser, crowds, engine, files
from benchmarks.harness import CHROMIUM
from benchmarks.postgres import INITDB

_BENCHMARKS = (
    *(browser.clicks, browser.sliders, browser.phone),
    *(crowds.crowd, crowds.crowd_postgres, crowds.opening, crowds.memory, crowds.sizes),
    *(engine.step, engine.weights, engine.scaling, engine.slips, engine.break_even_cost, engine.large),
    *(files.survey, files.forms),
)
_ALL = {benchmark.__name__: benchmark for benchmark in _BENCHMARKS}
_NEEDS = {
    browser.clicks: ("Chromium", CHROMIUM),
    browser.sliders: ("Chromium", CHROMIUM),
    browser.phone: ("Chromium", CHROMIUM),
    crowds.crowd_postgres: ("PostgreSQL's initdb", INITDB),
}

if __name__ == "__main__":
    if unknown := [name for name in sys.argv[1:] if name not in _ALL]:
        sys.exit(f"No benchmark is called {unknown[0]}. There are: {', '.join(_ALL)}")
    print("| work | measured | target |\n|---|---|---|")
    for benchmark in [_ALL[name] for name in sys.argv[1:]] or _BENCHMARKS:
        program, path = _NEEDS.get(benchmark, ("", ""))
        if path is None:
            print(f"| {benchmark.__name__} | not measured: {program} was not found | |")
        else:
            benchmark()
