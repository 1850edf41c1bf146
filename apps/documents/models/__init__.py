from .documents import Document, Signature
from .gaps import Gap
from .keys import Key

__all__ = ["Document", "Gap", "Key", "Signature"]
