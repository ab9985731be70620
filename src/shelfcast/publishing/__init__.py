"""What a green build hands over: a set of marts, the report and the closing summary."""
