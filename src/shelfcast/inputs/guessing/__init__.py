"""What `init` and `inspect` make of files that they have never seen."""
