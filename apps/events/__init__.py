"""The audit log as a feed that other systems can follow."""
