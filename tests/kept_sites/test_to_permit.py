import sys
from pathlib import Path

from benchmarks.servers import AERIO, site_environment
from tests.kept_sites.test_restoring import SECRET, run


def test_a_project_stored_by_0_2_0_reaches_its_permit_with_no_connection_steps(tmp_path):
    laptop = site_environment(tmp_path, AERIO_KEYS_SECRET=SECRET)
    run(laptop, *AERIO, "restore", Path(__file__).parent / "0.2.0.zip")
    run(laptop, sys.executable, "-m", "tests.kept_sites.to_permit")
