"""Has the referee judge many plans in one process, at the prices of its --workable option.

    RefereeBatch.py FOLDER_OF_THE_REFEREE LIST

LIST is a JSON file of [railway, scenario, plan] paths. Prints a JSON array with a verdict for each.
"""
import functools
import gc
import json
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
import referee  # noqa: E402

# A national railway is millions of objects, which the collector would go through again and again.
gc.set_threshold(1_000_000)
load = functools.lru_cache(maxsize=4)(referee.load)


@functools.lru_cache(maxsize=1)
def problem(railway, scenario):
    return referee.Problem(load(railway), load(scenario), workable=True)


def judge(railway, scenario, plan):
    given = problem(railway, scenario)
    try:
        laid = referee.Referee(given, referee.load(plan))
    except ValueError as error:
        # The referee gives no verdict on a diversion that cannot be laid out, where the checker finds the plan invalid.
        return {"valid": False, "violations": [{"rule": "malformed", "text": str(error)}]}
    return laid.judge()


with open(sys.argv[2], encoding="utf-8") as file:
    cases = json.load(file)
json.dump([judge(*case) for case in cases], sys.stdout)
