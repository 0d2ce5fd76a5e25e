"""The resolution of spatial maps, and the localisation of their proteins."""
