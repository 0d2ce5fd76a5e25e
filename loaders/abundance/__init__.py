"""The loader of PaxDb data sets."""
