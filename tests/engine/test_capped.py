import os
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import billiard
import pytest

from apps.engine.capped import CapExceededError, run_capped
from apps.engine.inputs import InputError, load_json


def capped(function, *args, seconds=5):
    return run_capped(partial(function, *args), seconds=seconds, megabytes=200)


def test_a_thread_gets_the_result_whatever_the_function_prints():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(capped, os.write, 1, b"noise").result() == 5


def test_a_daemonic_worker_gets_the_result():
    ours, theirs = billiard.Pipe()
    worker = billiard.Process(target=lambda: theirs.send(capped(pow, 2, 10)), daemon=True)
    worker.start()
    worker.join()
    assert ours.poll()
    assert ours.recv() == 1024


def test_a_refusal_arrives_with_its_faults():
    with pytest.raises(InputError) as here:
        load_json(b"{")
    with pytest.raises(InputError) as there:
        capped(load_json, b"{")
    assert there.value.faults == here.value.faults


@pytest.mark.parametrize(
    ("work", "code"),
    [
        ((re.match, "(a+)+b", "a" * 60), "time-limit"),
        ((bytearray, 300 * 2**20), "memory-limit"),
        ((os.abort,), "reader-crashed"),
    ],
)
def test_work_past_a_cap_is_refused(work, code):
    with pytest.raises(CapExceededError) as refused:
        capped(*work, seconds=0.2)
    assert [fault.code for fault in refused.value.faults] == [code]
