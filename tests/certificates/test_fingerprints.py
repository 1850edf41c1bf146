"""What needs new tests, and what does not."""

import pytest

from apps.certificates import building
from apps.engine import parse_study
from apps.engine.pressure_tests import fingerprint
from apps.projects.drafts import changing_draft
from tests.engine.studies import sample
from tests.hotel import hotel


def test_networks_keep_the_fingerprints_that_0_2_0_gave_them():
    assert [fingerprint(network)[:16] for network in parse_study(sample()).networks] == [
        "49d23c13cae775bd", "ec31aa449544b801", "eaba6752b7365159", "f07eed21f13aae2a", "94ef2dff6b2f3abd",
        "b3bd131dc4f8cc85",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("edit", "same"),
    [
        (lambda network: network["segments"][3]["devices"].reverse(), True),
        (lambda network: network["segments"][3]["devices"][0].update(kv=61), False),
        (lambda network: network["regulators"][0].update(outlet_mbar=24), False),
        (lambda network: network["regulators"][0].update(name="Another"), False),
    ],
)
def test_another_regulator_or_device_is_another_network_whatever_the_ids(edit, same):
    edited = hotel()
    edit(edited["networks"][0])
    assert (fingerprint(parse_study(edited).networks[0]) == fingerprint(parse_study(hotel()).networks[0])) == same


@pytest.mark.parametrize("by_0_2_0", [False, True])
def test_other_joints_need_new_tests_and_the_same_do_not(works, engineer, monkeypatch, by_0_2_0):
    def tested_after(joints, name):
        with changing_draft(engineer, works.project) as study:
            study["installation"] = study.get("installation", {}) | {"joints": joints}
            study["networks"][0]["name"] = name
        works.approve()
        return not works.get(engineer, "progress")[0]["untested"]["strength"]

    assert not tested_after("threaded", "First")
    with monkeypatch.context() as patch:
        if by_0_2_0:
            patch.setattr(building, "with_usual_joints", lambda _study, network: network)
        works.pass_tests("Α1")
    assert tested_after("threaded", "Renamed")
    assert not tested_after("welded", "Renamed")
