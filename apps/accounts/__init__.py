"""Organisations, their members and licences, the audit log, and notices."""
