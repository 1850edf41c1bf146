"""Made-up rule sets of the second format."""

BANDS = [
    {"when": {"supply_mbar": {"up_to": 25}}, "value": 2.0},
    {"when": {"supply_mbar": {"above": 25}}, "value": 0, "plus": {"rate": 0.08, "of": "supply_mbar", "above": 0}},
]


def rule_file(tables=None, **more):
    listed = {name: {"source": "made up", "rows": rows} for name, rows in (tables or {}).items()}
    return {"format": "aerio-rules/2", "name": "example", "extends": "gr-2003", "tables": listed, **more}


def everything():
    """With something of every part."""
    cited = {"source": "made up", "standing": "own"}
    stage = {"pressure_mbar": 1500, "settling_min": 15, "duration_min": 7.5}
    sizes = [{"nominal": dn, "outer_mm": dn + 5.5, "wall_mm": 1.125} for dn in (15, 20, 25, 32)]
    tables = {
        "drop-total": BANDS,
        "velocity": [{"when": {"pipe": ["copper", "flexi"], "nominal": {"below": 25}}, "value": 5}, {"value": 7}],
        "indoor-pressure": [{"when": {"building_use": ["dwelling", "hotel"]}, "value": 25}, {"value": 100}],
    }
    return rule_file(
        tables,
        title="Κανονισμός δοκιμής",
        citation="=ΦΕΚ 0/0",
        figures={"zeta.elbow": {"value": 0.9, **cited}},
        procedures=[{"above_mbar": 100, "up_to_mbar": 500, "strength": stage, "tightness": stage, "source": "made up"}],
        materials={"flexi": {"name": "Εύκαμπτος", "roughness_mm": 0.2, "metal": False, "sizes": sizes, **cited}},
        fittings={"swivel": {"name": "Στροφέας", "name_en": "Swivel", "zeta": 1.5, **cited}},
        kinds={"dryer": {"name": "Στεγνωτήριο", "hose": True, **cited}},
        simultaneity={"dryer": {"factors": [1, 0.875, 0.7], **cited}},
        questions={
            "sign": {"name": "Υπάρχει πινακίδα", **cited},
            "depth": {"name": "Βάθος", "answer": "number", "at_least": 0.6, "unit": "m", **cited}
            | {"when": {"supply_mbar": {"up_to": 100}}},
        },
        attachments={"plan": {"name": "Τοπογραφικό"}, "photo": {"name": "Φωτογραφία", "required": False}},
        checklist={"label": {"name": "Σήμανση"}},
    )
