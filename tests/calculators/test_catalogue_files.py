import pytest

from apps.calculators.catalogue_files import read_catalogue, write_catalogue
from apps.engine.inputs import InputError
from apps.engine.valves.catalogue import Valve
from apps.engine.valves.shipped import SHIPPED

MADE_UP = Valve(
    maker="Δοκιμή", model="Β1", size="25", bore_mm=22.5, kd_gas=0.61, media=("steam", "liquid"), price=1250.5
)


@pytest.mark.parametrize("language", ["el", "en"])
def test_a_workbook_reads_back_as_it_was_written(language):
    valves = [*SHIPPED, MADE_UP, Valve(model="=1+1", area_mm2=9, kd_steam=0.5, table_barg=(1.125,), table_kg_h=(7.5,))]
    read, notes = read_catalogue(write_catalogue(valves, language))
    assert (read, {note.en.split(" was left out")[0][-5:] for note in notes}) == (valves, {"row 1", "row 2"})


@pytest.mark.parametrize(
    "content",
    [
        "maker,model,size,bore_mm,kd_gas,media,price\nΔοκιμή,Β1,25,22.5,0.61,steam|liquid,1250.5\n".encode(),
        "Τιμοκατάλογος\r\n\r\nΚΑΤΑΣΚΕΥΑΣΤΗΣ;Τύπος;DN;Διάμετρος (mm);Kdr αερίου;Ρευστό;Τιμή (€)\r\n"
        "Δοκιμή; Β1;25;22,5 mm;0,61;Ατμός και νερό;1.250,50 €\r\n".encode("cp1253"),
        "Price\tBrand\tModel\tSize\tBore\talpha\tMedia\n1,250.50\tΔοκιμή\tΒ1\t25\t22.5\t.61\tsteam, water".encode(
            "utf-16"
        ),
    ],
)
def test_a_file_is_read_as_people_save_it(content):
    assert read_catalogue(content)[0] == [MADE_UP]


def test_every_doubtful_row_is_named():
    rows = [
        "A;;;0,5;;;;;",
        "B;20;900;0,5;;;;;",
        "C;20;;;;;;;",
        "D;20;;0,5;oil;;;;",
        "E;20;;0,5;;5;2;;",
        "F;20;;0,5;;;;1|2;9",
    ]
    content = "\n".join(["model;bore_mm;area_mm2;kd_gas;media;min_set_barg;max_set_barg;table_barg;table_kg_h", *rows])
    with pytest.raises(InputError) as refused:
        read_catalogue(content.encode())
    assert [(fault.row, fault.column, fault.code) for fault in refused.value.faults] == [
        (2, "B", "missing"),
        (3, "C", "bore-and-area"),
        (4, "D", "missing"),
        (5, "E", "unknown-choice"),
        (6, "G", "range-reversed"),
        (7, "I", "table-disordered"),
    ]
