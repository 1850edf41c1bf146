import copy
import gettext
from decimal import Decimal

import pytest
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import LogEntry, Notice, Role
from apps.engine import translation as catalogue
from apps.engine.text import Text
from apps.web.language import in_both

ROLES = "Set the roles of %(name)s: %(roles)s."


@pytest.fixture
def rows(owner):
    text = in_both(_(ROLES), name="100% {Α}", roles=in_both(Role.OWNER.label), phone="6900000000")
    record(owner, "member.roles", text, owner.organisation)
    notify([owner], text, "/")
    return LogEntry.objects.get(act="member.roles"), Notice.objects.get(user=owner)


def shown(row, language="el"):
    with translation.override(language):
        return str(row)


def reword(monkeypatch, messages):
    later = gettext.NullTranslations()
    later.gettext = lambda english: messages.get(english, english)
    monkeypatch.setattr(catalogue, "_catalogue", lambda: later)


@pytest.mark.postgres
def test_a_row_follows_the_catalogue_and_keeps_only_the_values_that_it_shows(rows, monkeypatch):
    reword(monkeypatch, {ROLES: "%(roles)s είναι πλέον: %(name)s.", "Firm's owner": "Επικεφαλής"})
    for row in rows:
        assert (row.message["key"], set(row.message["values"])) == (ROLES, {"name", "roles"})
        assert shown(row) == "Επικεφαλής είναι πλέον: 100% {Α}."
        assert shown(row, "en") == "Set the roles of 100% {Α}: Firm's owner."


@pytest.mark.parametrize("later", [{}, {ROLES: "%(other)s"}, {ROLES: "%(name)d"}])
def test_a_message_that_is_gone_or_no_longer_fits_shows_as_it_was_written(rows, monkeypatch, later):
    reword(monkeypatch, later)
    for row in rows:
        assert shown(row) == row.text_el
        assert "Υπεύθυνος γραφείου" in row.text_el


def test_words_with_no_message_show_as_written(owner):
    for text, greek in ((Text("One", "Ένα"), "Ένα"), (in_both("%(n).1f m", n=Decimal("2.25")), "2.2 m")):
        row = LogEntry.objects.get(pk=record(owner, "any", text).pk)
        assert (row.message, shown(row)) == (None, greek)


def test_in_both_still_gives_a_text():
    text, plain = in_both("%(n)s m", n=2), Text("2 m", "2 m")
    assert text == plain == copy.deepcopy(text)
    assert len({text, plain}) == 1
