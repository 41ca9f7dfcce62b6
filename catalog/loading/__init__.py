"""Brings the standards into the database."""
