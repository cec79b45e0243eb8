"""The worker process: the vessel on the first line, then a job and its result on each. It ends with its input."""

import json
import os
import signal
import sys
import traceback
from typing import Any

from wheelhouse.errors import InputError
from wheelhouse.monitor.work import work
from wheelhouse.rules.resolution61 import case_for
from wheelhouse.service.queries import answer_query
from wheelhouse.stability.case import Case
from wheelhouse.vessel.condition import Condition
from wheelhouse.vessel.model import Vessel


def run_job(case: Case, job: dict[str, Any]) -> dict[str, Any]:
    try:
        if "kind" in job:
            return {"result": work(case, job["kind"], job["arguments"])}
        return {"result": answer_query(case, job["query"], job["live"], job["request"])}
    except InputError as error:
        return {"error": str(error)}
    except Exception:  # one bad job must not cost the next its worker
        traceback.print_exc()
        return {"error": "the calculation failed"}


def main() -> None:
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.nice(int(sys.argv[1]))
    if not (first := sys.stdin.readline()).endswith("\n"):
        return
    vessel = Vessel.model_validate_json(first)
    condition, case = None, None
    for line in sys.stdin:
        job = json.loads(line)
        if case is None or job["condition"] != condition:
            condition, case = job["condition"], case_for(vessel, Condition.model_validate(job["condition"]))
        print(json.dumps(run_job(case, job)), flush=True)


if __name__ == "__main__":
    main()
