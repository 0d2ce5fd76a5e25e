"""One 15N run, from the loaded files of its source and from its spectra."""
