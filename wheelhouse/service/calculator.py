"""The worker process. It is sent the vessel, then jobs with their conditions, and ends with its input."""

import os
import signal
import sys
import traceback
from typing import NamedTuple

from wheelhouse.errors import InputError
from wheelhouse.monitor.jobs import Job
from wheelhouse.pipes import framed, messages_from
from wheelhouse.rules.rule_book import case_for
from wheelhouse.stability.case import Case


class Failure(NamedTuple):
    reason: str = "the calculation failed"


def _result(job: Job[object], case: Case) -> object:
    try:
        return job.run(case)
    except InputError as error:
        return Failure(str(error))
    except Exception:  # one bad job must not cost the next its worker
        traceback.print_exc()
        return Failure()


def main() -> None:
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.nice(int(sys.argv[1]))
    messages = messages_from(sys.stdin.buffer)
    if (vessel := next(messages, None)) is None:
        return
    case = None
    for job, condition in messages:
        if case is None or case.condition != condition:
            case = case_for(vessel, condition)
        sys.stdout.buffer.write(framed(_result(job, case)))
        sys.stdout.buffer.flush()
