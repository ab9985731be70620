"""The Python behind Shelfcast's dbt models. docs/architecture.md shows how it fits together."""

import sys

from shelfcast._moved import MovedModules

# First in line, or a module inside a moved package would be loaded again under its old name.
sys.meta_path.insert(0, MovedModules())
