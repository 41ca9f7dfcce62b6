"""The admin: curation, parts and users, and the standards to read."""

from . import accounts, parts, splines, standards

__all__ = ["accounts", "parts", "splines", "standards"]
