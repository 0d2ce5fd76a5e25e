"""The loaders of spectral counts and of search engines' matches."""
