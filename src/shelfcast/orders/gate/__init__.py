"""The gate between the computed lines and what is sent. A line is right, or it is withheld with its reason.

Before planning: `unusable` finds what cannot be used, `astray` rows that miss their line, `misdated` dates that cannot
be right, `counts` stock that is missing or old, `open_orders` what may be on its way unseen, and `changes` what has
changed in a way that shops do not. After it, `believable` asks whether each line makes sense by itself.
`faults` applies what has been accepted, and `withholding` says which lines all that stops.
"""
