"""Roles and the ways of signing in."""
