"""Many experts at once, on one process with SQLite and on two with PostgreSQL."""

import asyncio
import random
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack, ExitStack, contextmanager
from dataclasses import dataclass
from itertools import cycle
from statistics import median

import numpy as np
import psutil

from benchmarks.common import PLANS, line, open_race, seated
from benchmarks.harness import Server
from benchmarks.postgres import postgres
from benchmarks.sessions import Tab, tab
from opapr_core import Study
from opapr_core.ui.analyst.cache_warning import megabytes_needed

_TARGETS = {"random": 4, "adaptive": 10, "focused": 10, "tradeoffs": 5}
"""For the 95th percentile of the room, as a multiple of the median of one expert alone."""
_ALONE = 2
"""So many of the crowd's experts also answer alone, one after the other."""
_READING = 0.7
"""The least seconds between seeing a question and answering it."""


@dataclass(frozen=True)
class _Crowd:
    """So many experts each give so many answers, at gaps of `pace` seconds on average."""

    experts: int
    answers: int
    pace: float


_ROOM, _HALL = _Crowd(50, 8, 2), _Crowd(200, 4, 8)


async def _answer(page: Tab, seat: int, answers: int, pace: float) -> list[float]:
    """A seat's choices are the same in every run. It keeps to a timetable, so a slow server gets no rest."""
    choices, moments = random.Random(seat), random.Random(-1 - seat)
    due = time.monotonic() + _READING + moments.uniform(0, pace)
    times: list[float] = []
    while page.shown and len(times) < answers:
        await asyncio.sleep(max(due - time.monotonic(), _READING))
        times.append(await page.answer(choices.choices(["a", "b", "same"], [9, 9, 2])[0]))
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


async def _one_by_one(server: Server, tokens: Sequence[str], answers: int) -> list[float]:
    times = []
    for seat, token in enumerate(tokens):
        async with tab(server, token) as page:
            await page.open()
            times += await _answer(page, seat, answers, pace=0)
    return times


def _warm(server: Server) -> None:
    """A process's first answers also compile statements and the like. These are to other studies."""
    tokens = [seated(server, open_race(plan, 2))[0] for plan in PLANS]
    asyncio.run(_together([server], tokens, 1, pace=0))


@contextmanager
def _servers(count: int, **variables: str) -> Iterator[list[Server]]:
    """Warm processes on one database."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        servers = [stack.enter_context(Server(folder, **variables)) for _ in range(count)]
        for server in servers:
            _warm(server)
        yield servers


def _compare(servers: Sequence[Server], size: _Crowd, study: Study, label: str, target: int | None = None) -> None:
    """The first server has the experts who answer alone, and the others the crowd, so that no cache is shared."""
    quiet, *busy = servers
    alone = asyncio.run(_one_by_one(quiet, seated(quiet, study)[:_ALONE], size.answers))
    together = asyncio.run(_together(busy, seated(quiet, study), size.answers, size.pace))
    usual, slow = median(alone), float(np.percentile(together, 95))
    text = (
        f"{slow / usual:.1f}× one alone ({1e3 * slow:.0f} ms against {1e3 * usual:.0f} ms; "
        f"median {1e3 * median(together):.0f} ms, slowest of {len(together)}: {1e3 * max(together):.0f} ms)"
    )
    work = f"95th percentile of {size.experts} experts answering every {size.pace} s, {label}"
    if target:
        line(work, text, f"{target}×", slow <= target * usual)
    else:
        line(work, text, "")


def crowd() -> None:
    """One process with SQLite: a room under each plan, and a hall of trade-offs."""
    with _servers(2) as servers:
        for plan in PLANS:
            _compare(servers, _ROOM, open_race(plan, _ROOM.experts), f"`{plan}`", _TARGETS[plan])
        _compare(servers, _HALL, open_race("tradeoffs", _HALL.experts), "`tradeoffs`")


def crowd_postgres() -> None:
    """Two processes with PostgreSQL, for the cheapest kind of question and for trade-offs."""
    with postgres() as url, _servers(3, OPAPR_DATABASE_URL=url) as servers:
        for plan in ("random", "tradeoffs"):
            _compare(servers, _ROOM, open_race(plan, _ROOM.experts), f"`{plan}`, two processes with PostgreSQL")


async def _open_together(server: Server, tokens: Sequence[str]) -> float:
    """Seconds until the last of them has a question."""
    async with AsyncExitStack() as stack:
        pages = [await stack.enter_async_context(tab(server, token)) for token in tokens]
        times = await asyncio.gather(*(page.open() for page in pages))
    if not all(page.shown for page in pages):
        raise RuntimeError("An expert was asked nothing.")
    return max(times)


def opening() -> None:
    """Three experts open their links together, each time in a large study that the server has not seen."""
    times: dict[str, list[float]] = {plan: [] for plan in PLANS}
    with _servers(1) as [server]:
        for seed in range(3):
            for plan, found in times.items():
                tokens = seated(server, open_race(plan, 50, 20, 100, seed=10 * seed + PLANS.index(plan)))[:3]
                found.append(asyncio.run(_open_together(server, tokens)))
    usual = median(times.pop("random"))
    for plan, found in times.items():
        text = f"{median(found) / usual:.1f}× `random` ({median(found):.2f} s against {usual:.2f} s)"
        line(f"three experts open their links together at 50×20×100, `{plan}`", text, "5×", median(found) <= 5 * usual)


def memory() -> None:
    """The cache gets a small budget, so that the run goes on well after it has filled."""
    with _servers(1, OPAPR_CACHE_MB="5") as [server]:
        process, sizes = psutil.Process(server.process.pid), []
        for seed in range(5):
            asyncio.run(_together([server], seated(server, open_race("random", 100, seed=seed)), 10, pace=0))
            sizes.append(process.memory_info().rss / 2**20)
    text = f"{', '.join(f'{size:.0f}' for size in sizes)} MB after each 1,000 answers"
    line("the server's memory", text, "within 2% over the last 1,000", sizes[-1] <= 1.02 * sizes[-2])


async def _use_a_study(server: Server, tokens: Sequence[str], study_id: str) -> list[float]:
    """Let three experts answer, and the analyst open both readings. Return the answers' seconds."""
    times = await _together([server], tokens[:3], 3, pace=0)
    async with tab(server, "") as page:
        for route in ("recommendation", "results"):
            await page.open_as_analyst(route, study_id)
    return times


async def _watch_its_use(server: Server, study: Study) -> tuple[list[float], list[float], float]:
    """Return the seconds of the study's answers, those of a small study's meanwhile, and the server's peak MB."""
    neighbours = seated(server, open_race("random", 20))
    tokens = seated(server, study)
    use = asyncio.create_task(_use_a_study(server, tokens, server.analyst().listing()[0].id))

    async def answer_meanwhile() -> list[float]:
        times: list[float] = []
        while neighbours and not use.done():
            times += await _one_by_one(server, [neighbours.pop()], 5)
        return times

    meanwhile, process, peak = asyncio.create_task(answer_meanwhile()), psutil.Process(server.process.pid), 0
    while not use.done():
        peak = max(peak, process.memory_info().rss)
        await asyncio.sleep(0.02)
    return await use, await meanwhile, peak / 2**20


def sizes() -> None:
    """Measure the server's memory for studies of three sizes, and for the largest with a cache that is too small."""
    for size, budget in (((5, 6, 10), 300), ((50, 20, 100), 300), ((100, 50, 200), 800), ((100, 50, 200), 100)):
        study = open_race("tradeoffs", *size)
        with _servers(1, OPAPR_CACHE_MB=str(budget)) as [server]:
            own, neighbours, peak = asyncio.run(_watch_its_use(server, study))
        text = (
            f"cache needed {megabytes_needed(study):.0f} MB, peak {peak:.0f} MB; an answer takes {median(own):.2f} s, "
            f"and another study's at most {max(neighbours):.2f} s"
        )
        line(f"a study of {'×'.join(map(str, size))} with a cache of {budget} MB", text, "")
