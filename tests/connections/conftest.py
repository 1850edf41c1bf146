from tests.works import works  # noqa: F401
