"""The Django project and app: database, pages, admin, API and commands."""
