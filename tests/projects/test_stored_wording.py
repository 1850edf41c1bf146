"""Both languages are as Aerio 0.2.0 printed them."""

import pytest

from apps.projects.stored_wording import in_both

RELEASED = {
    "Combustion air, node 3. Not given: “Provision of combustion air”.": (
        "Αέρας καύσης, κόμβος 3. Δεν δηλώθηκαν: «Πρόβλεψη για τον αέρα καύσης»."
    ),
    "Node 9.1: Indoors, a C12 or C13 without the “x” mark needs a vent of 150 cm². In the study: 40.5 cm².": (
        "Κόμβος 9.1: Σε εσωτερικό χώρο, συσκευή C12 ή C13 χωρίς σήμανση «x» απαιτεί θυρίδα αερισμού 150 cm². "
        "Στη μελέτη: 40,5 cm²."
    ),
    "The pressure drop from the meter to node 10 is 6.139 mbar, above the limit of 1.3 mbar.": (
        "Η πτώση πίεσης από τον μετρητή έως τον κόμβο 10 είναι 6,139 mbar, πάνω από το όριο των 1,3 mbar."
    ),
    "Fill in the installation facts.": "Συμπληρώστε τα στοιχεία εγκατάστασης.",
}


@pytest.mark.parametrize(("english", "greek"), RELEASED.items())
def test_a_stored_finding_gets_its_greek_back(english, greek):
    assert (in_both(english).en, in_both(english).el) == (english, greek)


def test_unknown_words_stay_as_they_are():
    assert in_both("Something {else}.").el == "Something {else}."
