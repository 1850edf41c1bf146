import gc
import json
from pathlib import Path

import pytest
from django.core.cache import cache
from django.db.backends.sqlite3.base import DatabaseWrapper as SQLite
from django.utils import translation

from apps.projects.acts import create_project
from tests.people import license_member, make_member, make_organisation


def pytest_configure():
    # By default the collector spends an eighth of a run walking the modules and the collected tests again and again.
    gc.set_threshold(50_000, 10, 10)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(autouse=True)
def _fresh_state():
    cache.clear()
    translation.deactivate()


@pytest.fixture
def sample():
    """The sample building as its thesis has it, with no installation facts."""
    return json.loads((Path(__file__).parent / "data/sample-building.json").read_bytes())


@pytest.fixture
def firm(db):
    return make_organisation("firm", "Δοκιμαστική Τεχνική")


@pytest.fixture
def utility(db):
    return make_organisation("utility", "Δοκιμαστική Διανομή")


@pytest.fixture
def owner(firm):
    return make_member(firm, "owner", name="Όλγα Ιδιοκτήτου")


@pytest.fixture
def engineer(firm, utility_admin):
    return license_member(make_member(firm, "engineer", name="Ελένη Μηχανικού"), utility_admin, "engineer")


@pytest.fixture
def installer(firm, utility_admin):
    user = make_member(firm, "installer", name="Γιώργος Εγκαταστάτης")
    return license_member(user, utility_admin, "pipe-installer", "burner-installer")


@pytest.fixture
def utility_admin(utility):
    return make_member(utility, "admin", name="Άννα Διαχειρίστρια")


@pytest.fixture
def reviewer(utility):
    return make_member(utility, "reviewer", name="Νίκος Ελεγκτής")


@pytest.fixture
def outsider(db):
    """Holds every role, in another firm."""
    return make_member(make_organisation("firm", "Άλλη Εταιρεία"), "owner", "engineer", "installer")


@pytest.fixture
def project(engineer, utility, sample):
    return create_project(engineer, sample, utility, address="Οδός Δοκιμής 1", postcode="10000", city="Αθήνα")


@pytest.fixture(scope="session", autouse=True)
def _flush_past_locks():
    """SQLite empties its tables between tests with DELETE, which the locked ones refuse."""
    flush = SQLite.ops_class.sql_flush

    def unlocked(self, *args, **kwargs):
        with self.connection.cursor() as cursor:
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        drops, creates = [f"DROP TRIGGER {name}" for name, _ in triggers], [sql for _, sql in triggers]
        return [*drops, *flush(self, *args, **kwargs), *creates]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SQLite.ops_class, "sql_flush", unlocked)
        yield
