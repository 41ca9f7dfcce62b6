#!/usr/bin/env python
"""Django's entry. Installed, the same commands run as `splinecat`."""

from catalog.cli import main

if __name__ == "__main__":
    main()
