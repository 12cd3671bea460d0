"""Experts without a browser: they speak Streamlit's protocol to a real server, so that many fit on one machine."""

import random
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks.browser import open_race
from benchmarks.common import line
from benchmarks.harness import Server


def _run(socket: ClientConnection, token: str, button: str | None) -> list[str]:
    """Press a button, wait for the run to end, and return the answer buttons' ids."""
    request, buttons = BackMsg(), []
    request.rerun_script.query_string, request.rerun_script.page_name = f"token={token}", "lotteries"
    if button:
        request.rerun_script.widget_states.widgets.add(id=button, trigger_value=True)
    socket.send(request.SerializeToString())
    while (message := ForwardMsg.FromString(socket.recv(60, decode=False))).WhichOneof("type") != "script_finished":
        if message.delta.new_element.button.label.startswith("Take "):
            buttons.append(message.delta.new_element.button.id)
    return buttons


def _answer(server: Server, token: str, pause: float, go_on: Callable[[], bool]) -> None:
    rng, address = random.Random(token), f"ws://127.0.0.1:{server.port}/_stcore/stream"
    with connect(address, subprotocols=[Subprotocol("streamlit")], proxy=None) as socket:
        buttons = _run(socket, token, None)
        while buttons and go_on():
            time.sleep(pause * rng.uniform(0.5, 1.5))
            buttons = _run(socket, token, rng.choice(buttons))


@contextmanager
def answering(server: Server, tokens: Sequence[str], pause: float) -> Iterator[None]:
    """These experts answer at random, about once in `pause` seconds, until the block ends."""
    done = threading.Event()
    with ThreadPoolExecutor(len(tokens) + 1) as pool:
        experts = [pool.submit(_answer, server, token, pause, lambda: not done.is_set()) for token in tokens]
        try:
            yield
        finally:
            done.set()
        for expert in experts:
            expert.result()


def memory() -> None:
    """The server's resident memory as 20 experts answer, in one study after another.

    Each answer adds a set to the engine's caches until they are full, at 2,048, so the run goes well past that.
    """
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        desk, process, sizes = server.desk(), psutil.Process(server.process.pid), []
        for seed in range(5):
            record = desk.open(desk.create(open_race("random", 20).with_elicitation(seed=seed)))
            with answering(server, [str(token) for token in record.tokens.values()], pause=1):
                while sum(len(expert.history()) for expert in desk.open(record.id).study.experts) < 1000:
                    time.sleep(0.5)
                sizes.append(process.memory_info().rss / 2**20)
    text = f"{', '.join(f'{size:.0f}' for size in sizes)} MB after each 1,000 answers"
    line("the server's memory", text, "flat: within 2% over the last 1,000", sizes[-1] <= 1.02 * sizes[-2])
