"""What a green build hands over: a release of marts, the report and the closing summary."""
