"""Keys, PAdES signatures and their verification, as functions on bytes. Nothing here needs Django."""

import warnings

MAX_PDF_BYTES = 50 * 2**20
MAX_SIGNATURE_BYTES = 5 * 2**20
"""What one signer's program may add: the signature, its picture, fonts and validation data."""
MAX_UNSIGNED_BYTES = MAX_PDF_BYTES - 2 * MAX_SIGNATURE_BYTES
"""A larger document could not be checked once it is signed."""

# pyHanko imports DSA whether or not a file uses it, and the warning would open every `aerio verify`.
warnings.filterwarnings("ignore", "DSA is deprecated")
