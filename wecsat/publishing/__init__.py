"""The Sphinx extension and the command line."""
