"""The loaders of protein catalogues, aliases, annotations, markers, known complexes and interactions."""
