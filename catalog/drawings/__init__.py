"""A datasheet as text, SVG, DXF and PDF."""
