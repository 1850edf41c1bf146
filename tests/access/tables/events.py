from tests.access.rows import MEMBERS, api

ROWS = [api("GET", "events", 200, MEMBERS)]
