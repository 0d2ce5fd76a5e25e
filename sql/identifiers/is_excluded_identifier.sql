-- Whether an identifier starts with one of the store's decoy or contaminant prefixes.
create macro is_excluded_identifier(written) as
    len(list_filter(
        (select excluded_prefixes from store_info),
        lambda prefix: starts_with(lower(written), prefix) or starts_with(lower(written[3:]), '|' || prefix)
    )) > 0
