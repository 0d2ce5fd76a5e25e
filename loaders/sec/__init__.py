"""The loaders of size-exclusion runs and their column standards."""
