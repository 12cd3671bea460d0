"""Run every benchmark, or those named: python -m benchmarks step clicks"""

import sys

from benchmarks import browser, engine, questions, sessions
from benchmarks.harness import CHROMIUM

_IN_BROWSER = browser.clicks, browser.sliders, browser.crowd
_TIMED = engine.step, engine.stage_two, engine.scaling, engine.large, *_IN_BROWSER, sessions.memory
_ALL = {benchmark.__name__: benchmark for benchmark in (*_TIMED, questions.strategies, questions.mistakes)}

if __name__ == "__main__":
    if unknown := [name for name in sys.argv[1:] if name not in _ALL]:
        sys.exit(f"No benchmark is called {unknown[0]}. There are: {', '.join(_ALL)}")
    chosen = [_ALL[name] for name in sys.argv[1:] or _ALL]
    if any(benchmark in _TIMED for benchmark in chosen):
        print("| work | measured | target |\n|---|---|---|")
    for benchmark in chosen:
        if benchmark in _IN_BROWSER and not CHROMIUM:
            print(f"| {benchmark.__name__} | not measured: Chromium is not on the PATH | |")
        else:
            benchmark()
