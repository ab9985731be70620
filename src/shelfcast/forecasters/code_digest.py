"""A digest of a module's code, and of all that it imports, made without running any of it."""

import ast
import sys
import sysconfig
from functools import cache
from importlib.metadata import packages_distributions, version
from importlib.util import find_spec
from pathlib import Path

import xxhash

_INSTALLED = [Path(sysconfig.get_path(kind)) for kind in ("purelib", "platlib")]


def digest_of_code(module: str) -> str:
    """Its own package and other local code count by their text, and libraries by their version."""
    own_package = module.partition(".")[0]
    digest, seen, waiting = (
        xxhash.xxh3_128(),
        {"shelfcast", *sys.stdlib_module_names},
        [own_package],
    )
    while waiting:
        package = waiting.pop()
        if package in seen:
            continue
        seen.add(package)
        places = _places_of(package)
        if package != own_package and any(map(_is_installed, places)):
            digest.update(f"{package} {_versions_of(package)}".encode())
            continue
        for file in (file for place in places for file in _python_files(place)):
            text = file.read_bytes()
            digest.update(text)
            waiting += sorted(_packages_imported_by(text))
    return digest.hexdigest()


def _places_of(package: str) -> list[Path]:
    """Its folders, or its one file."""
    try:
        spec = find_spec(package)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return list(map(Path, spec.submodule_search_locations))
    return [Path(spec.origin)] if spec.origin else []


def _python_files(place: Path) -> list[Path]:
    return [place] if place.is_file() else sorted(place.rglob("*.py"))


def _is_installed(place: Path) -> bool:
    return any(map(place.is_relative_to, _INSTALLED))


def _versions_of(package: str) -> list[str]:
    return [version(name) for name in _distributions().get(package, [])]


_distributions = cache(packages_distributions)


def _packages_imported_by(text: bytes) -> set[str]:
    """Inside functions too. A file that cannot be parsed fails when it is run."""
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError):
        return set()
    plain = (alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names)
    from_modules = (
        node.module
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module and not node.level
    )
    return {name.partition(".")[0] for name in (*plain, *from_modules)}
