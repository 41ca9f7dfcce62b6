"""The company's rules for splines and parts, shared by pages, admin, API and import."""
