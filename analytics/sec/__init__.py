"""Co-elution, networks and the learned interaction score."""
