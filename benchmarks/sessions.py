"""Experts without a browser: they speak Streamlit's protocol to a real server, so that many fit on one machine."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks.harness import Server

_PATIENCE = 120
"""Seconds. A response that takes longer is an error, so no sample can be left out."""
_QUESTION = "opapr_lottery"


@dataclass(frozen=True)
class _Shown:
    """The question on a page, and what a browser would send back to answer it."""

    question: str
    widget: str
    fragment: str


@dataclass
class Tab:
    """One expert's connection. `kept` has the hashes of the messages that a browser would have cached."""

    socket: ClientConnection
    token: str
    shown: _Shown | None = None
    """None when the expert has no question."""
    page: str = ""
    kept: set[str] = field(default_factory=set)

    async def open(self) -> float:
        """Seconds from asking for the page until its question, or its end, has arrived."""
        return await self._run(BackMsg())

    async def open_as_analyst(self, route: str, study_id: str) -> float:
        """Open one of the analyst's pages, and return the seconds until all of it has arrived."""
        request, self.page = BackMsg(), ""
        request.rerun_script.page_name, request.rerun_script.query_string = route, f"study={study_id}"
        return await self._run(request)

    async def answer(self, choice: str) -> float:
        """Press `a`, `b`, `same` or `skip`. Seconds until the next question with its curve, or the last page, is in."""
        assert self.shown
        request, before = BackMsg(), self.shown
        state = {"press": {"id": before.question, "choice": choice}}
        request.rerun_script.fragment_id = before.fragment
        request.rerun_script.widget_states.widgets.add(id=before.widget, json_value=json.dumps(state))
        took = await self._run(request)
        if self.shown and self.shown.question == before.question:
            raise RuntimeError("An answer was not taken.")
        return took

    async def _run(self, request: BackMsg) -> float:
        request.rerun_script.query_string = request.rerun_script.query_string or f"token={self.token}"
        request.rerun_script.page_script_hash = self.page
        request.rerun_script.cached_message_hashes.extend(self.kept)
        start, self.shown = time.perf_counter(), None
        await self.socket.send(request.SerializeToString())
        async with asyncio.timeout(_PATIENCE):
            while not self._take(ForwardMsg.FromString(await self.socket.recv(decode=False))):
                pass
        return time.perf_counter() - start

    def _take(self, message: ForwardMsg) -> bool:
        """Note what the message shows. True if it ends the response."""
        element = message.delta.new_element
        if element.bidi_component.component_name == _QUESTION:
            component = element.bidi_component
            self.shown = _Shown(json.loads(component.json)["id"], component.id, message.delta.fragment_id)
        elif message.metadata.cacheable:
            self.kept.add(message.hash)
        if element.HasField("exception") or 'class="opa-notice opa-error"' in element.html.body:
            raise RuntimeError(f"A page showed an error: {element}")
        self.page = message.navigation.page_script_hash or self.page
        return message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


@asynccontextmanager
async def tab(server: Server, token: str) -> AsyncIterator[Tab]:
    """Connect as the expert with this token. Nothing is asked for until `Tab.open`."""
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    options = {"proxy": None, "max_size": None, "ping_interval": None, "open_timeout": _PATIENCE}
    async with connect(address, subprotocols=[Subprotocol("streamlit")], **options) as socket:  # type: ignore[arg-type]
        yield Tab(socket, token)
