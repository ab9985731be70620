"""Released names that nothing here uses any more. Only `_moved` leads to them, and it warns.

Most are the old arguments around today's code. Where two releases gave one name different
arguments, it takes both.
"""
