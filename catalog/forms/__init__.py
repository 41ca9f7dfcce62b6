"""Forms, by the pages that use them."""
