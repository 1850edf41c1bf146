"""Each kept site opens in this version, and the oldest survives a backup and a move to PostgreSQL and S3."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from apps.portal.backup import BackupError, open_backup, restore
from benchmarks.servers import AERIO, ROOT, postgresql, site_environment
from tests.kept_sites.keep import MAX_BYTES, SECRET
from tests.production import bucket

KEPT = sorted(Path(__file__).parent.glob("*.zip"))


def run(environment, *command, secret=""):
    done = subprocess.run(command, env=environment, cwd=ROOT, input=secret, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def contents(backup):
    with ZipFile(backup) as archive:
        tables = [name for name in archive.namelist() if name.startswith("tables/")]
        files = [name for name in archive.namelist() if name.startswith("files/")]
        rows = {
            name: sorted(json.dumps(json.loads(row), sort_keys=True) for row in archive.open(name)) for name in tables
        }
        return rows | {name: archive.read(name) for name in files}


@pytest.mark.parametrize("kept", KEPT[1:], ids=lambda path: path.stem)
def test_a_kept_site_opens(kept, tmp_path):
    laptop = site_environment(tmp_path / "site", AERIO_KEYS_SECRET=SECRET)
    run(laptop, *AERIO, "restore", kept)
    if kept.stem == "0.2.0":
        # The last release with no connection steps: a project that it stored still reaches its permit.
        copy = site_environment(shutil.copytree(tmp_path / "site", tmp_path / "copy"), AERIO_KEYS_SECRET=SECRET)
        run(copy, sys.executable, "-m", "tests.kept_sites.to_permit")
    run(laptop, sys.executable, "-m", "tests.kept_sites.examine")


def test_sites_kept_after_the_first_two_are_small():
    large = [path.stem for path in KEPT if path.stat().st_size >= MAX_BYTES]
    assert large == ["0.1.0", "0.2.0"]


def test_the_oldest_kept_site_opens_and_moves_to_postgresql_and_s3(tmp_path):
    laptop = site_environment(tmp_path / "laptop")
    (tmp_path / "laptop/files").mkdir(parents=True)
    (tmp_path / "laptop/keys-secret").write_text("another site's")
    run(laptop, *AERIO, "restore", KEPT[0], secret=SECRET)
    assert [path.read_text() for path in sorted(tmp_path.glob("laptop/keys-secret*"))] == [SECRET, "another site's"]
    run(laptop, *AERIO, "backup", tmp_path / "laptop.zip")
    with postgresql() as server, bucket() as s3:
        moved = site_environment(tmp_path / "moved", DATABASE_URL=server.url, AERIO_KEYS_SECRET=SECRET, **s3)
        run(moved, *AERIO, "restore", tmp_path / "laptop.zip", "--nothing-lost")
        run(moved, *AERIO, "backup", tmp_path / "moved.zip")
        run(moved, sys.executable, "-m", "tests.kept_sites.examine")
    assert not (tmp_path / "moved/files").exists()
    assert contents(tmp_path / "moved.zip") == contents(tmp_path / "laptop.zip")
    assert not any(SECRET in str(content) for content in contents(tmp_path / "laptop.zip").values())


@pytest.mark.parametrize(("secret", "cause"), [("another", "not the secret"), (SECRET, "in use")])
def test_a_wrong_secret_or_a_site_in_use_is_refused(owner, secret, cause):
    with pytest.raises(BackupError, match=cause):
        restore(*open_backup(KEPT[0]), secret)


def test_a_damaged_backup_is_refused(tmp_path):
    content = KEPT[0].read_bytes()
    half = len(content) // 2
    for damaged in (content[:half], content[:half] + bytes(100) + content[half + 100 :]):
        (tmp_path / "site.zip").write_bytes(damaged)
        with pytest.raises(BackupError, match="damaged"):
            open_backup(tmp_path / "site.zip")
