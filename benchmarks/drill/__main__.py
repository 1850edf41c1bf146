import argparse
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.servers import answers, wait_until
from benchmarks.timing import print_table

from .faults import STORAGE_HANGS, laptop_site, production_site
from .work import People

SITES = {"production": production_site, "laptop": laptop_site}


def drill(name: str, rounds: int, folder: Path) -> bool:
    chance, started = random.Random(1), time.monotonic()
    with SITES[name](folder) as (url, faults, hangs):
        from django.db import connection

        from apps.jobs.models import Job

        from .audit import audit

        people = People(url)
        with people.working():
            for done in range(1, rounds + 1):
                for fault in faults.values():
                    time.sleep(chance.uniform(1, 4))
                    fault()
                    wait_until(lambda: answers(f"{url}/healthz"), "the site to recover")
                for what, hang in hangs.items():
                    time.sleep(chance.uniform(1, 4))
                    with hang():
                        people.try_storage() if what == STORAGE_HANGS else people.try_broker()
                    wait_until(lambda: answers(f"{url}/healthz"), "the site to recover")
                print(f"{name}: round {done} of {rounds}", file=sys.stderr)
        connection.close()
        wait_until(lambda: not Job.objects.unfinished().exists(), "the jobs to end", seconds=300)
        promises = list(audit(people.accepted))
        again = Job.objects.filter(attempt__gt=1).count()
    print(
        f"\n# {name}: {rounds} times each, in {time.monotonic() - started:.0f} s\n\n- " + "\n- ".join([*faults, *hangs])
    )
    print(
        f"\n{len(people.accepted.failures)} requests failed or were refused; {again} jobs were cut short and ran again."
    )
    print_table(["promise", "cases", "broken"], promises)
    return all(cases and not broken for _, cases, broken in promises)


def run() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/drill", description="Exits with 1 if a promise is broken or untried."
    )
    parser.add_argument("site", nargs="?", choices=SITES, help="both unless named")
    parser.add_argument("--rounds", type=int, default=10)
    options = parser.parse_args()
    if options.site is None:
        return max(subprocess.call([sys.executable, "-m", "benchmarks.drill", name, *sys.argv[1:]]) for name in SITES)
    with tempfile.TemporaryDirectory(prefix="aerio-drill-") as folder:
        held = False
        try:
            held = drill(options.site, options.rounds, Path(folder))
        finally:
            for log in () if held else Path(folder).glob("*.log"):
                print(f"\nThe end of {log.name}:\n{log.read_text()[-1000:]}", file=sys.stderr)
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(run())
