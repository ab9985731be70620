"""What was really ordered.

`lines` gathers it from the files and the history, and `matching` finds the recommendation that each order answers.
`states` says which are still on their way, and `reviews` which suppliers have had their order. `numbers` names today's.
"""
