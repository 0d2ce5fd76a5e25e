"""A protein's page, with a module for each subject's section of it."""
