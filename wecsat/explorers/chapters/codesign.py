"""A released name, whose explorer is in design/sizing.md."""

from .sizing import codesign

__all__ = ["codesign"]
