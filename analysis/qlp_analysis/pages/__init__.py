"""The report's pages and their parts. Nothing here loads anything from a network connection."""
