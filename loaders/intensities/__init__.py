"""Tables of protein intensities, in the layouts of the usual programs and in plain ones."""
