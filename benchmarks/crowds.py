"""Many experts at once, on one process with SQLite and on two with PostgreSQL."""

import asyncio
import random
import tempfile
import time
from collections.abc import Sequence
from contextlib import AsyncExitStack, ExitStack
from itertools import cycle
from statistics import median

import numpy as np
import psutil

from benchmarks.common import PLANS, line, open_race, seated
from benchmarks.harness import Server
from benchmarks.postgres import postgres
from benchmarks.sessions import Tab, tab

_EXPERTS = 50
_ANSWERS = 8
_PACE = 2.0
_ALONE = 2
"""So many of the crowd's experts also answer alone, one after the other."""
_READING = 0.7
"""The least seconds between seeing a question and answering it."""


async def _answer(page: Tab, seat: int, answers: int, pace: float) -> list[float]:
    """A seat's choices are the same in every run. It keeps to a timetable, so a slow server gets no rest."""
    choices, moments = random.Random(seat), random.Random(-1 - seat)
    due = time.monotonic() + _READING + moments.uniform(0, pace)
    times: list[float] = []
    while page.shown and len(times) < answers:
        await asyncio.sleep(max(due - time.monotonic(), _READING))
        times.append(await page.answer(choices.choices(["sure", "gamble", "same"], [9, 9, 2])[0]))
        due += pace * moments.uniform(0.5, 1.5)
    return times


async def _together(servers: Sequence[Server], tokens: Sequence[str], answers: int, pace: float) -> list[float]:
    """Every response's seconds. The experts are shared out among the servers."""
    async with AsyncExitStack() as stack:
        pages = [await stack.enter_async_context(tab(*seat)) for seat in zip(cycle(servers), tokens)]
        for page in pages:
            await page.open()
        found = await asyncio.gather(*(_answer(page, seat, answers, pace) for seat, page in enumerate(pages)))
    return [took for times in found for took in times]


async def _in_turn(server: Server, tokens: Sequence[str]) -> list[float]:
    times = []
    for seat, token in enumerate(tokens):
        async with tab(server, token) as page:
            await page.open()
            times += await _answer(page, seat, _ANSWERS, pace=0)
    return times


def _warm(server: Server) -> None:
    """A process's first answers also compile statements and the like. These are to another study."""
    asyncio.run(_together([server], seated(server, open_race("adaptive", 2))[:1], 1, pace=0))


def _crowd(where: str, processes: int, targets: dict[str, int], **variables: str) -> None:
    """Alone and in the crowd, the study and the choices are the same. The processes are not, so no cache is shared."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        quiet, *busy = (stack.enter_context(Server(folder, **variables)) for _ in range(1 + processes))
        for server in (quiet, *busy):
            _warm(server)
        studies = {f"`{plan}`": open_race(plan, _EXPERTS) for plan in PLANS}
        studies["`adaptive`, and the race settles"] = open_race("adaptive", _EXPERTS).with_elicitation(confidence=0.95)
        for plan, study in studies.items():
            alone = asyncio.run(_in_turn(quiet, seated(quiet, study)[:_ALONE]))
            crowd = asyncio.run(_together(busy, seated(quiet, study), _ANSWERS, _PACE))
            usual, slow = median(alone), float(np.percentile(crowd, 95))
            text = (
                f"{slow / usual:.1f}× one alone ({1e3 * slow:.0f} ms against {1e3 * usual:.0f} ms; "
                f"median {1e3 * median(crowd):.0f} ms, slowest of {len(crowd)}: {1e3 * max(crowd):.0f} ms)"
            )
            work = f"95th percentile of {_EXPERTS} experts answering every 2 s, {plan}, {where}"
            if plan in targets:
                line(work, text, f"{targets[plan]}×", slow <= targets[plan] * usual)
            else:
                line(work, text, "")


def crowd() -> None:
    _crowd("one process with SQLite", 1, {"`random`": 4, "`adaptive`": 10, "`focused`": 10})


def crowd_postgres() -> None:
    with postgres() as url:
        _crowd("two processes with PostgreSQL", 2, {}, OPAPR_DATABASE_URL=url)


async def _open_together(server: Server, tokens: Sequence[str]) -> float:
    """Seconds until the last of them has a question."""
    async with AsyncExitStack() as stack:
        pages = [await stack.enter_async_context(tab(server, token)) for token in tokens]
        times = await asyncio.gather(*(page.open() for page in pages))
    if not all(page.shown for page in pages):
        raise RuntimeError("An expert was asked nothing.")
    return max(times)


def opening() -> None:
    """Each round has a study that the server has not seen."""
    times: dict[str, list[float]] = {plan: [] for plan in PLANS}
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        _warm(server)
        for seed in range(3):
            for plan, found in times.items():
                tokens = seated(server, open_race(plan, 50, 20, 100, seed=10 * seed + PLANS.index(plan)))[:3]
                found.append(asyncio.run(_open_together(server, tokens)))
                time.sleep(1)  # any thinking ahead ends
    usual = median(times.pop("random"))
    for plan, found in times.items():
        text = f"{median(found) / usual:.1f}× `random` ({median(found):.2f} s against {usual:.2f} s)"
        line(f"three experts open their links together at 50×20×100, `{plan}`", text, "5×", median(found) <= 5 * usual)


def memory() -> None:
    """The caches are bounded, and the run goes on well after they have filled."""
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        process, sizes = psutil.Process(server.process.pid), []
        for seed in range(5):
            asyncio.run(_together([server], seated(server, open_race("random", 100, seed=seed)), 10, pace=0))
            sizes.append(process.memory_info().rss / 2**20)
    text = f"{', '.join(f'{size:.0f}' for size in sizes)} MB after each 1,000 answers"
    line("the server's memory", text, "within 2% over the last 1,000", sizes[-1] <= 1.02 * sizes[-2])
