"""The loaders of protein lists and SRM reports."""
