"""Lists every public function, class and method in a source folder, with its arguments.

At a release, record them for later ones to keep:

python tests/python/released/api.py src > tests/released/COMMIT/api.yml
"""

import sys

import griffe
import yaml

Kind = griffe.ParameterKind
VARIADIC = (Kind.var_positional, Kind.var_keyword)


def public_api(source):
    """By module, then by name: the arguments, or None for a property or a class with none of its own."""
    package = griffe.load("shelfcast", search_paths=[source], allow_inspection=False)
    return {module.path: dict(_names_in(module)) for module in _public_modules(package)}


def spelt(name, *, is_optional, is_keyword_only):
    return "*" * is_keyword_only + name + "=" * is_optional


def _public_modules(package):
    yield package
    for name, member in sorted(package.members.items()):
        if not member.is_alias and member.is_module and not name.startswith("_"):
            yield from _public_modules(member)


def _names_in(owner, prefix=""):
    for name, member in owner.members.items():
        is_exported = owner.is_module and name in (owner.exports or ())
        is_private = name.startswith("_") and name not in ("__call__", "__getitem__", "__len__")
        if is_private or (member.is_alias and not is_exported):
            continue
        if member.is_class:
            yield prefix + name, _constructor_of(member)
            yield from _names_in(member, f"{prefix}{name}.")
        elif member.is_function:
            yield prefix + name, _arguments_of(member)
        elif "property" in member.labels:
            yield prefix + name, None


def _constructor_of(cls):
    if "NamedTuple" in map(str, cls.bases):
        fields = (each for each in cls.attributes.values() if "property" not in each.labels)
        return [field.name + "=" * (field.value is not None) for field in fields]
    return _arguments_of(cls.members["__init__"]) if "__init__" in cls.members else None


def _arguments_of(function):
    return [
        spelt(
            each.name,
            is_optional=not each.required,
            is_keyword_only=each.kind is Kind.keyword_only,
        )
        for each in function.parameters
        if each.name not in ("self", "cls") and each.kind not in VARIADIC
    ]


if __name__ == "__main__":
    record = public_api(sys.argv[1])
    print(yaml.safe_dump(record, sort_keys=False, default_flow_style=None, width=120), end="")
