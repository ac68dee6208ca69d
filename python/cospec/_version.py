# scripts/release writes the version of the release here.
__version__ = "0+source"
