"""A sample's composition by compartment."""
