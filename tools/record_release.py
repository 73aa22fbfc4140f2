"""Print the public surface of the installed wecsat, for tests/test_promises.py to hold.

At a release, add the lines that are new to tests/released.txt. No line is ever taken out of it.
"""

import importlib
import inspect
import pkgutil

import wecsat

_PUBLIC = ("mismatch", "plant", "saturation", "as_printed", "examples")
_BOOK = ("paper", "beyond", "diagrams", "scenes")  # these and `chapters` serve the notebooks


def parameters(function):
    """Write each parameter as name, *name if it is keyword-only, and =default if it has one."""
    words = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            star = "*" * (parameter.kind is parameter.KEYWORD_ONLY)
            words.append(f"{star}{name}{default}".replace(" ", ""))
    return words


def describe(path, value):
    """Yield a line for a function, or for a class and each of its members."""
    result = isinstance(value, type) and not hasattr(value, "__dataclass_fields__")
    made_by_users = not result or value.__name__ == "Explorer"
    yield " ".join([path, *(parameters(value) if made_by_users else [])])
    if isinstance(value, type) and not issubclass(value, Warning):
        fields = {name for base in value.__mro__ for name in inspect.get_annotations(base)}
        for name in sorted({*dir(value), *fields}):
            member = getattr(value, name, None)
            if name[0] != "_":
                yield " ".join(
                    [f"{path}.{name}", *(parameters(member) if callable(member) else [])]
                )


def surface():
    """Yield every exported name, both where it is exported and where it is defined."""
    found = {}
    for module in pkgutil.walk_packages(wecsat.__path__, "wecsat."):
        *folders, last = module.name.split(".")
        if last in _BOOK or "chapters" in folders:
            for name, value in vars(importlib.import_module(module.name)).items():
                if name[0] != "_" and getattr(value, "__module__", "") == module.name:
                    found[f"{module.name}:{name}"] = value
    for name in ("wecsat", *(f"wecsat.{x}" for x in (*_PUBLIC, "plots", "explorers", "readers"))):
        module = importlib.import_module(name)
        for exported in module.__all__:
            if callable(value := getattr(module, exported)):
                homes = (name, value.__module__)
                found |= {f"{home}:{exported}": value for home in homes if "._" not in home}
    for path in sorted(found):
        yield from describe(path, found[path])


if __name__ == "__main__":
    print("\n".join(surface()))
