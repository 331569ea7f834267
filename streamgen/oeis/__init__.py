"""The OEIS: its dumps, an index of them, the rules of a match, and a client for the site.

Terms are decimal strings throughout, as the OEIS gives them.
"""

ATTRIBUTION = (
    "Names are from The On-Line Encyclopedia of Integer Sequences (https://oeis.org), CC BY-SA 4.0"
)
