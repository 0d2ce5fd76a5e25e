-- An organ as PaxDb labels it, from any letter case and spacing.
create macro tissue_name(written) as replace(regexp_replace(upper(trim(written)), '[ -]+', '_', 'g'), 'FLOWER_BUD', 'FLOWERBUD')
