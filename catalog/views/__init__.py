"""Pages. Each view reads a request, calls the calculations or the curation rules, and renders."""
