"""The website's own pages, which the plugins in datasette/ serve."""
