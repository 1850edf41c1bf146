from tests.access.rows import PUBLIC, get

ROWS = [get(f"offline:{name}", PUBLIC) for name in ("service-worker", "manifest", "phone", "session")]
