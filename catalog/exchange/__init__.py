"""Part lists and backups, in and out."""
