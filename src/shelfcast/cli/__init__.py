"""The `shelfcast` command."""

from shelfcast.cli.command import main

__all__ = ["main"]
