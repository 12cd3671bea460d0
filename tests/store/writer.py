"""A process in which several experts answer at once. It prints a line for each write that was acknowledged."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from opapr_core import Question
from opapr_core.store.database import Database
from opapr_core.store.expert_access import ExpertAccess

EACH = 12


def nth_question(n):
    return Question("C1", 0, 1, 3, (40 + n) / 100)


def answer_the_rest(seat):
    seen = seat.read()
    for n in range(len(seen.expert.history()), EACH):
        seen = seat.change(seen, lambda study, n=n: study.with_answer(study.expert_names[0], nth_question(n), "sure"))
        os.write(1, f"{seen.name}\n".encode())


if __name__ == "__main__":
    database, tokens = Database(sys.argv[1]), sys.argv[2:]
    print("ready", flush=True)
    sys.stdin.readline()
    with ThreadPoolExecutor(max(len(tokens), 1)) as pool:
        list(pool.map(answer_the_rest, [ExpertAccess.by_token(database, token) for token in tokens]))
