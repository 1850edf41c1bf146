"""The trade's words for a study's columns and choices. Import, paste and typing all read them from here."""

from dataclasses import replace

from apps.engine.catalogue import CATALOGUE, Catalogue

from .columns import Column

_HEADINGS = {
    "from": ("from node", "από κόμβο", "αρχή", "κόμβος αρχής"),
    "to": ("to node", "προς κόμβο", "έως", "τέλος", "κόμβος τέλους"),
    "length_m": ("L", "μήκος σωλήνα", "μήκος τμήματος", "pipe length"),
    "rise_m": ("ΔH", "height difference", "υψομετρική", "υψομ. διαφορά"),
    "pipe": ("material", "υλικό", "είδος σωλήνα", "υλικό σωλήνα"),
    # "DN" is a column of its own: under it, copper 15 may be 18x1 or 15x1.
    "size": ("diameter", "diameter mm", "size mm", "διάσταση", "διάμετρος mm", "διάμετρος in", "διατομή", "Φ"),
    "kind": ("appliance", "appliances", "συσκευή", "συσκευές", "είδος συσκευής", "είδος-πλήθος συσκευών"),
    "flow_m3h": ("flow", "flow Nm³/h", "παροχή", "παροχή Nm³/h", "τιμή σύνδεσης Nm³/h", "κατανάλωση"),
    "power_kw": ("θερμική ισχύς", "ονομαστική ισχύς"),
    "meter_node": ("meter", "μετρητής"),
    # The first of each is the heading of 0.2.0.
    "installation.extinguishers": (
        "Installation facts: Dry-powder extinguishers in each property",
        "Στοιχεία εγκατάστασης: Πυροσβεστήρες ξηράς κόνεως ανά ιδιοκτησία",
        "Dry-powder extinguishers in each property",
        "Πυροσβεστήρες ξηράς κόνεως ανά ιδιοκτησία",
    ),
    "copies": ("Like properties",),
    "supply_mbar": ("Πίεση τροφοδοσίας", "τροφοδοσία", "πίεση", "πίεση δικτύου", "pressure", "supply"),
}


def with_trade_words(column: Column, catalogue: Catalogue = CATALOGUE) -> Column:
    """A column of a study's segments, appliances or networks."""
    aliases = (*column.aliases, *_HEADINGS.get(column.key, ()))
    if column.path[0] == "fittings" and column.path[-1] in catalogue.fittings:
        aliases += catalogue.fittings[column.path[-1]].spellings
    if column.key == "pipe":
        words = {
            code: (*each.spellings, each.short.en, each.short.el, each.family.en, each.family.el)
            for code, each in catalogue.materials.items()
        }
        return replace(column, aliases=aliases, choices=catalogue.pipe_labels, trade_words=words)
    if column.key == "kind":
        words = {code: (each.sheet_code, *each.spellings) for code, each in catalogue.kinds.items()}
        return replace(column, aliases=aliases, choices=catalogue.kind_labels, trade_words=words)
    return replace(column, aliases=aliases)
